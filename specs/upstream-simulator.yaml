# Names that upstream's pages get from its simulator, and that nothing here supplies. Code that uses
# one does not run, but has no mistake: `msb0 check` gives a note, and no error.
format: 1

inputs:
  # The prefix's bits and the loop's state, as its branch page reads them.
  sz: { width: 1 }
  SNZ: { width: 1 }
  ALL: { width: 1 }
  VLI: { width: 1 }
  LRu: { width: 1 }
  end_loop: { width: 1 }
  SVSTATE_NEXT: {}

  # Its working format for floating point.
  BFPState: {}
  IsNaN: {}
  IsSNaN: {}
  IsInf: {}
  IsZero: {}
  IsNeg: {}
  truediv: {}

  # Exception flags that all its functions share.
  vxsnan_flag: {}
  vximz_flag: {}
  vxidi_flag: {}
  vxisi_flag: {}
  vxzdz_flag: {}
  vxsqrt_flag: {}
  vxcvi_flag: {}
  vxvc_flag: {}
  ox_flag: {}
  ux_flag: {}
  xx_flag: {}
  zx_flag: {}
  inc_flag: {}

  # Mathematical functions, once for each precision.
  bfp32_ACOS: {}
  bfp64_ACOS: {}
  bfp32_ACOSH: {}
  bfp64_ACOSH: {}
  bfp32_ACOSPI: {}
  bfp64_ACOSPI: {}
  bfp32_ASIN: {}
  bfp64_ASIN: {}
  bfp32_ASINH: {}
  bfp64_ASINH: {}
  bfp32_ASINPI: {}
  bfp64_ASINPI: {}
  bfp32_ATAN: {}
  bfp64_ATAN: {}
  bfp32_ATAN2: {}
  bfp64_ATAN2: {}
  bfp32_ATAN2PI: {}
  bfp64_ATAN2PI: {}
  bfp32_ATANH: {}
  bfp64_ATANH: {}
  bfp32_ATANPI: {}
  bfp64_ATANPI: {}
  bfp32_CBRT: {}
  bfp64_CBRT: {}
  bfp32_COS: {}
  bfp64_COS: {}
  bfp32_COSH: {}
  bfp64_COSH: {}
  bfp32_COSPI: {}
  bfp64_COSPI: {}
  bfp32_EXP: {}
  bfp64_EXP: {}
  bfp32_EXP10: {}
  bfp64_EXP10: {}
  bfp32_EXP10M1: {}
  bfp64_EXP10M1: {}
  bfp32_EXP2: {}
  bfp64_EXP2: {}
  bfp32_EXP2M1: {}
  bfp64_EXP2M1: {}
  bfp32_EXPM1: {}
  bfp64_EXPM1: {}
  bfp32_HYPOT: {}
  bfp64_HYPOT: {}
  bfp32_LOG: {}
  bfp64_LOG: {}
  bfp32_LOG10: {}
  bfp64_LOG10: {}
  bfp32_LOG10P1: {}
  bfp64_LOG10P1: {}
  bfp32_LOG2: {}
  bfp64_LOG2: {}
  bfp32_LOG2P1: {}
  bfp64_LOG2P1: {}
  bfp32_LOGP1: {}
  bfp64_LOGP1: {}
  bfp32_MOD: {}
  bfp64_MOD: {}
  bfp32_POW: {}
  bfp64_POW: {}
  bfp32_POWN: {}
  bfp64_POWN: {}
  bfp32_POWR: {}
  bfp64_POWR: {}
  bfp32_RECIP: {}
  bfp64_RECIP: {}
  bfp32_REMAINDER: {}
  bfp64_REMAINDER: {}
  bfp32_ROOTN: {}
  bfp64_ROOTN: {}
  bfp32_RSQRT: {}
  bfp64_RSQRT: {}
  bfp32_SIN: {}
  bfp64_SIN: {}
  bfp32_SINH: {}
  bfp64_SINH: {}
  bfp32_SINPI: {}
  bfp64_SINPI: {}
  bfp32_TAN: {}
  bfp64_TAN: {}
  bfp32_TANH: {}
  bfp64_TANH: {}
  bfp32_TANPI: {}
  bfp64_TANPI: {}
