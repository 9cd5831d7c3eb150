// Stops an old Node before the install and the build, whose own errors would not name the cause.
// biome-ignore lint/style/useNodejsImportProtocol: an old Node does not know the `node:` prefix
import { readFileSync } from 'fs';

const { engines } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const oldest = engines.node.replace('>=', '');
if (Number.parseInt(process.versions.node, 10) < Number(oldest)) {
  console.error(`memlint: Node ${oldest} or later is needed, and this is Node ${process.versions.node}`);
  process.exit(2);
}
