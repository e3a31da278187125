"""Drives `msb0 cosim` with nothing but Python's standard library.

    python3 client.py [COMMAND...]

COMMAND is how to run msb0, if that is not `msb0`.
"""

import json
import subprocess
import sys


class Model:
    """One method, since every request is a line of JSON and so is every reply."""

    def __init__(self, *command):
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )

    def ask(self, **request):
        print(json.dumps(request), file=self.process.stdin, flush=True)
        line = self.process.stdout.readline()
        if not line:
            raise EOFError("msb0 has ended")
        reply = json.loads(line)
        if "diagnostics" in reply:
            raise ValueError(reply["diagnostics"][0]["message"])
        return reply

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.stdin.close()
        self.process.wait()


PROGRAM = """
    lbzcix 3,0,9    # The UART's data register
    divd 4,3,0      # By zero, so the result is undefined
    addi 5,4,1
    stbcix 3,0,9
    b .
"""


def main():
    msb0 = sys.argv[1:] or ["msb0"]
    with Model(*msb0, "cosim", "--board", "microwatt", "--external-time", "-e", PROGRAM) as model:
        model.ask(set={"r9": 0xC0002000, "msr": 0x9000000000008001})

        [load] = model.ask(step=1, loads={"0xc0002000": "21"})["retired"]
        print(load["asm"], "gives", load["writes"]["r3"])

        [divide] = model.ask(step=1)["retired"]
        print(divide["asm"], "leaves undefined", divide["ignore"]["r4"])
        model.ask(adopt={"r4": 41})

        print("the console shows", model.ask(step=2)["console"])
        model.ask(interrupt="external")
        print(model.ask(get=["r5", "pc", "srr0"])["state"])


if __name__ == "__main__":
    main()
