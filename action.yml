name: memlint
description: Reports what a pull request does to Claude Code's memory files, in one comment
branding:
  icon: check-square
  color: orange
inputs:
  token:
    description: "Writes the comment; needs the permission pull-requests: write"
    default: ${{ github.token }}
  working-directory:
    description: A folder in the checkout; only findings in it are reported
    default: .
  fail-on:
    description: The least severity that fails the step (error, warning or never)
    default: error
  comment:
    description: Whether to comment on the pull request (true or false)
    default: "true"
  sarif:
    description: A file to write all findings to as SARIF, from the working directory
    default: ""
  review:
    description: Whether Claude Code reviews the passages that a pull request touches (true or false). It sends code to a model, and never runs for a fork
    default: "false"
  review-model:
    description: The model for the review; by default, that of Claude Code
    default: ""
  review-budget-usd:
    description: The most that one review may spend, in US dollars; by default, 5
    default: ""
outputs:
  errors:
    description: The number of errors; on a pull request or in a merge queue, of new ones
    value: ${{ steps.audit.outputs.errors }}
  warnings:
    description: The number of warnings; on a pull request or in a merge queue, of new ones
    value: ${{ steps.audit.outputs.warnings }}
  launch-tokens:
    description: The estimated tokens of memory at launch
    value: ${{ steps.audit.outputs.launch-tokens }}
  launch-tokens-change:
    description: How many of those the pull request adds
    value: ${{ steps.audit.outputs.launch-tokens-change }}
runs:
  using: composite
  steps:
    - name: Build memlint
      shell: bash
      # In the Action's own folder, npm reads no configuration of the repository under audit.
      run: |
        cd "$GITHUB_ACTION_PATH"
        node scripts/prepare.mjs --for-one-run
    - name: Audit
      id: audit
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        MEMLINT_FAIL_ON: ${{ inputs.fail-on }}
        MEMLINT_COMMENT: ${{ inputs.comment }}
        MEMLINT_SARIF: ${{ inputs.sarif }}
        MEMLINT_REVIEW: ${{ inputs.review }}
        MEMLINT_REVIEW_MODEL: ${{ inputs.review-model }}
        MEMLINT_REVIEW_BUDGET: ${{ inputs.review-budget-usd }}
      run: >-
        node "$GITHUB_ACTION_PATH/dist/cli.js" ci
        "--fail-on=$MEMLINT_FAIL_ON" "--comment=$MEMLINT_COMMENT" "--sarif=$MEMLINT_SARIF"
        "--review=$MEMLINT_REVIEW" "--review-model=$MEMLINT_REVIEW_MODEL" "--review-budget-usd=$MEMLINT_REVIEW_BUDGET"
