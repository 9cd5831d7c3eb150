- id: memlint
  name: memlint
  description: Stops a commit that breaks what Claude Code loads
  entry: memlint audit --staged
  language: node
  # Most memory breaks in a commit that touches no memory file, or that only deletes.
  always_run: true
  pass_filenames: false
