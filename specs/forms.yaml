# Instruction forms, and what each operand field means. A file may add forms and fields of its own.
format: 1

suffixes: { o: OE, l: LK, a: AA, .: Rc }

forms:
  I: { PO: "0:5", LI: "6:29", AA: 30, LK: 31 }
  B: { PO: "0:5", BO: "6:10", BI: "11:15", BD: "16:29", AA: 30, LK: 31 }
  X:
    PO: "0:5"
    RT: "6:10"
    RS: "6:10"
    FRT: "6:10"
    FRS: "6:10"
    BF: "6:8"
    RA: "11:15"
    FRA: "11:15"
    BI: "11:15"
    BFA: "11:13"
    RB: "16:20"
    FRB: "16:20"
    XO: "21:30"
    Rc: 31
  XL:
    PO: "0:5"
    BO: "6:10"
    BT: "6:10"
    BF: "6:8"
    BI: "11:15"
    BA: "11:15"
    BFA: "11:13"
    BB: "16:20"
    BH: "19:20"
    XO: "21:30"
    LK: 31
  D:
    PO: "0:5"
    RT: "6:10"
    RS: "6:10"
    FRT: "6:10"
    FRS: "6:10"
    RA: "11:15"
    D: "16:31"

operands:
  RT: { width: 5, file: GPR }
  # An instruction with two results and no field for the second puts it in the next register.
  RS: { width: 5, file: GPR, implicit: RT + 1 }
  RA: { width: 5, file: GPR }
  RB: { width: 5, file: GPR }
  RC: { width: 5, file: GPR }
  RTp: { width: 5, file: GPR, means: pair }
  RSp: { width: 5, file: GPR, means: pair }
  FRT: { width: 5, file: FPR }
  FRS: { width: 5, file: FPR, implicit: FRT + 1 }
  FRA: { width: 5, file: FPR }
  FRB: { width: 5, file: FPR }
  FRC: { width: 5, file: FPR }
  BF: { width: 3, file: CRF, means: number }
  BFA: { width: 3, file: CRF, means: number }
  BT: { width: 5, file: CRF, means: bit }
  BA: { width: 5, file: CRF, means: bit }
  BB: { width: 5, file: CRF, means: bit }
  BC: { width: 5, file: CRF, means: bit }
  BI: { width: 5, file: CRF, means: bit }
  BO: { width: 5 }
  BH: { width: 2 }
  BD: { width: 14, sign: signed, scale: 4, relative_unless: AA }
  LI: { width: 24, sign: signed, scale: 4, relative_unless: AA }
  D: { width: 16, sign: signed }
  SI: { width: 16, sign: signed }
  UI: { width: 16 }
  AA: { width: 1 }
  LK: { width: 1 }
  OE: { width: 1 }
  Rc: { width: 1 }
