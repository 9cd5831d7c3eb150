# The stages have their old names, since pre-commit before 3.2, as in Debian 12, refuses the new ones.
- id: memlint
  name: memlint
  description: Stops a commit that breaks what Claude Code loads
  entry: memlint audit --staged
  language: node
  stages: [commit, merge-commit, manual]
  # Most memory breaks in a commit that touches no memory file, or that only deletes.
  always_run: true
  pass_filenames: false
  # pre-commit hides the output of a hook that passes, and most broken memory is a warning.
  verbose: true
- id: memlint-all
  name: memlint (whole project)
  description: Audits all of the project's memory, as `pre-commit run --all-files` needs
  entry: memlint audit --scope project
  language: node
  stages: [commit, merge-commit, manual]
  always_run: true
  pass_filenames: false
  verbose: true
