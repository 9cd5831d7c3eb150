// The command's first import: it stops an old Node before any other module runs.
import { nodeVersionFault } from '../util/node-version.ts';

const fault = nodeVersionFault();
if (fault) {
  // To Claude Code, a hook's exit code 2 means that the turn must end.
  if (process.argv[2] === 'claude-hook') {
    console.log(JSON.stringify({ systemMessage: `memlint: ${fault}` }));
    process.exit(0);
  }
  console.error(`memlint: ${fault}`);
  process.exit(2);
}
