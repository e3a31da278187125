# SVP64 as Libre-SOC's simulator and assembler had it in February 2024.
format: 1
revision: 2024
