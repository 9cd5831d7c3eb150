import type { Command } from '../command.ts';
import { respondToHook } from './respond.ts';
import { runClaudeHook } from './run.ts';

export const claudeHookCommand: Command = {
  usage: 'claude-hook',
  description: 'Answer a hook event of Claude Code on standard input: tell Claude what broke in its memory',
  flags: [],
  async run(args) {
    await runClaudeHook(args, respondToHook);
    return 0;
  },
};
