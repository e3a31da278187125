# A core that has vectors, but no element widths.
format: 1
lacks:
  qualifiers: [ew, sw]
