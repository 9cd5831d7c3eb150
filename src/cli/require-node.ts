// The command's first import: it stops an old Node before any other module runs.
import { nodeVersionFault } from '../util/node-version.ts';

const fault = nodeVersionFault();
if (fault) {
  console.error(`memlint: ${fault}`);
  process.exit(2);
}
