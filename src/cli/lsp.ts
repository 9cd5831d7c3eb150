import { resolve } from 'node:path';
import { type Command, MODEL_FLAGS } from './command.ts';
import { serve } from './lsp/server.ts';

export const lspCommand: Command = {
  usage: 'lsp',
  description: 'Run a language server, which shows findings in an editor as you type',
  flags: [
    ['--stdio', 'Talk to the editor over standard input and output'],
    ['--clientProcessId <id>', 'Exit when this process has ended'],
    ...MODEL_FLAGS,
  ],
  run(_, flags) {
    if (!flags.isSet('stdio')) throw new Error('lsp is for an editor to start, as: memlint lsp --stdio');
    // The protocol's library reads this flag from the command line itself.
    flags.wholeNumber('clientProcessId');
    const { config, ...options } = flags.common;
    serve({ ...options, config: config && resolve(config) });
    // The library ends the process, with the exit code that the protocol asks for.
    return new Promise(() => {});
  },
};
