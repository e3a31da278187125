# Pages draw on each other, so check is given whole folders in args, and not the changed files.
- id: msb0-check
  name: msb0 check
  description: Finds wrong names, widths, slices and encodings in pseudocode
  entry: msb0 check
  args: [.]
  language: node
  files: \.(md|mdwn|markdown|ya?ml|csv|text|pseudo)$
  pass_filenames: false

- id: msb0-fmt
  name: msb0 fmt
  description: Formats the pseudocode in pages, YAML specs and .pseudo files
  entry: msb0 fmt --write
  language: node
  files: \.(md|mdwn|markdown|ya?ml|pseudo)$
  require_serial: true
