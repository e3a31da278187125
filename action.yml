name: msb0
description: Checks ISA pages and specs, and says whether a pull request changes their behaviour

inputs:
  path:
    description: The page, YAML spec or folder of them, from the top of the repository
    required: true
  options:
    description: Options for both check and diff, such as --spec lib --strict, separated by spaces
    default: ""
  baseline:
    description: A file of findings that check already knows
    default: ""
  base:
    description: The commit to compare with. For a pull request it is the one that it was merged onto.
    default: ""
  allow-differences:
    description: Whether to pass when behaviour has changed, and only report it
    default: "false"
  comment:
    description: Whether to post the report on the pull request too
    default: "false"
  token:
    description: The token that posts it
    default: ${{ github.token }}

outputs:
  report:
    description: The path of the report, in markdown
    value: ${{ steps.diff.outputs.report }}

runs:
  using: composite
  steps:
    - id: build
      name: Build msb0
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/setup.js"
    - id: check
      name: Check
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh" check
      env:
        SPEC_PATH: ${{ inputs.path }}
        OPTIONS: ${{ inputs.options }}
        BASELINE: ${{ inputs.baseline }}
    - id: diff
      name: Compare
      if: ${{ !cancelled() && steps.build.outcome == 'success' }}
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh" compare
      env:
        SPEC_PATH: ${{ inputs.path }}
        OPTIONS: ${{ inputs.options }}
        BASE: ${{ inputs.base }}
        ALLOW_DIFFERENCES: ${{ inputs.allow-differences }}
        PULL_HEAD: ${{ github.event.pull_request.head.sha }}
    - id: comment
      name: Comment
      if: ${{ !cancelled() && inputs.comment == 'true' && steps.diff.outputs.report && github.event.pull_request }}
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh" comment
      env:
        REPORT: ${{ steps.diff.outputs.report }}
        GH_TOKEN: ${{ inputs.token }}
        PULL_NUMBER: ${{ github.event.pull_request.number }}
        PULL_REPOSITORY: ${{ github.event.pull_request.head.repo.full_name }}
