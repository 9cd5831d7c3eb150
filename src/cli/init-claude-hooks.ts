// The hooks that `memlint init --claude` and the plugin give to Claude Code.

/** fixtures/setup/releases.json holds the evidence. */
export const FIRST_RELEASE = {
  withBothEvents: '2.1.118',
  /** Older releases ignore the whole of a settings file that names an event which they don't know. */
  skippingUnknownEvents: '2.1.101',
} as const;

export const HOOK_EVENTS = ['SessionStart', 'PostToolBatch'] as const;

const TIMEOUT_SECONDS = 30;

// The client runs a hook in sh or Git Bash, and in PowerShell on a Windows without Git Bash. What only sh understands
// is inside `eval`, which PowerShell does not know and steps over.
// The exit code is always 0: a memlint from before `claude-hook` exits 2, which would end Claude's turn.
const commandAfter = (shellCode: string) => `eval '${shellCode}'; memlint claude-hook; exit 0`;

const UNLESS_ABSENT = 'command -v memlint >/dev/null || exit 0';
const FROM_NODE_MODULES =
  'm="$CLAUDE_PROJECT_DIR/node_modules/.bin/memlint"; if [ -x "$m" ]; then "$m" claude-hook; exit 0; fi';

/**
 * One entry of an event's list. Hooks for every project never look in `node_modules`, where any cloned repository
 * could have committed a program named memlint.
 */
export function hookGroup(reach: 'one project' | 'every project') {
  const command = commandAfter(reach === 'one project' ? `${FROM_NODE_MODULES}; ${UNLESS_ABSENT}` : UNLESS_ABSENT);
  return { hooks: [{ type: 'command', command, timeout: TIMEOUT_SECONDS }] };
}
