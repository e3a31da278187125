# A core that has predication, but no vectors and no element widths:  msb0 run --profile ...
format: 1
lacks:
  qualifiers: [ew, sw, vec2, vec3, vec4]
  when: [VL > 1]
