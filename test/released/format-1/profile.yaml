format: 1
lacks:
  instructions: [divde]
  qualifiers: [sw=8]
  when: [VL > 8]
  prefixes: []
skips:
  - instructions: [addi]
    when: signed(SI) < 0
    because: the immediate is not sign-extended yet
