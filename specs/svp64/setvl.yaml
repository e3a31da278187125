# Setting the vector length, and stepping in Vertical-First mode.
format: 1

forms:
  SVL:
    {
      PO: "0:5",
      RT: "6:10",
      RA: "11:15",
      SVi: "16:22",
      ms: 23,
      vs: 24,
      vf: 25,
      XO: "26:30",
      Rc: 31,
    }

operands:
  # The length is written, and one less is stored.
  SVi: { width: 7, offset: 1 }
  ms: { width: 1 }
  vs: { width: 1 }
  vf: { width: 1 }

functions:
  # On reaching VL, the steps start again and Vertical-First mode ends. Rc=1 reports that in CR0.SO.
  advance_steps(): |
    has_ended <- srcstep + 1 >= VL or dststep + 1 >= VL
    srcstep <- 0 if has_ended else srcstep + 1
    dststep <- 0 if has_ended else dststep + 1
    if has_ended then SVSTATE.vfirst <- 0
    if Rc then CR0 <- 0b000 || has_ended

instructions:
  setvl:
    title: Set Vector Length
    syntax: setvl[.] RT,RA,SVi,vf,vs,ms
    encoding: { form: SVL, PO: 22, XO: 0b11011 }
    pseudocode: |
      if vf & ¬vs & ¬ms then
          advance_steps()
          stop
      limit <- SVi + 1 if ms else MAXVL
      if limit > 64 then illegal("MAXVL cannot be above 64")
      wanted <- VL if ¬vs else SVi + 1 if _RA = 0 else unsigned(RA)
      MAXVL <- limit
      VL <- min(wanted, limit)
      SVSTATE.vfirst <- vf
      if _RT != 0 then RT <- VL
      if Rc then CR0 <- analyse(EXTZ(VL, 64))
    examples:
      - {
          asm: ["setvl. 3,4,8,0,1,1"],
          initial: { r4: 100 },
          final: { r3: 8, vl: 8, maxvl: 8, cr0: 4 },
        }
      - { asm: ["svstep."], initial: { vl: 2, vfirst: 1 }, final: { srcstep: 1, dststep: 1 } }
      - asm: ["svstep."]
        initial: { vl: 2, vfirst: 1, srcstep: 1, dststep: 1 }
        final: { vfirst: 0, srcstep: 0, dststep: 0, cr0: 1 }
      # All of RA counts.
      - {
          asm: ["setvl 3,4,8,0,1,1"],
          initial: { r4: 0x100000000 },
          final: { r3: 8, vl: 8, maxvl: 8 },
        }

aliases:
  setvli[.] [RT],SVi: setvl[.] RT, 0, SVi, 0, 1, 0
  setmvli[.] [RT],SVi: setvl[.] RT, 0, SVi, 0, 0, 1
  getvl[.] RT: setvl[.] RT, 0, 1, 0, 0, 0
  svstep[.]: setvl[.] 0, 0, 1, 1, 0, 0
