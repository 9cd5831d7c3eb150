// Records which memory files a release sends to the model, and fails where the built memlint says otherwise.
//   npm run record -- VERSION|latest CASES.json... [--write]
// Needs Linux and root.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { differences, readCases } from '../cases.ts';
import { predict } from '../predict.ts';
import { install, newestVersion, observe, rerunIsolated } from './client.ts';

const flags = process.argv.slice(2).filter((arg) => arg.startsWith('--'));
const [asked, ...caseFiles] = process.argv.slice(2).filter((arg) => !arg.startsWith('--'));
if (!asked || caseFiles.length === 0 || process.getuid?.() !== 0 || process.platform !== 'linux') {
  console.error('usage, as root on Linux: npm run record -- VERSION|latest CASES.json... [--write]');
  process.exit(2);
}
const version = asked === 'latest' ? newestVersion() : asked;
const client = install(version);
if (!flags.includes('--inside')) process.exit(rerunIsolated([version, ...caseFiles, ...flags, '--inside']));

const { explain } = createRequire(import.meta.url)('../../dist/index.js') as typeof import('../../src/index.ts');
let [agreed, disagreed] = [0, 0];
for (const file of caseFiles) {
  const cases = readCases(file);
  for (const project of cases) {
    const observed = await observe(client, project);
    project.observed = { ...project.observed, [version]: observed };
    const problems = differences(await predict(explain, project, version), observed);
    for (const problem of problems) console.log(`${project.name}: ${problem}`);
    if (problems.length > 0) disagreed += 1;
    else agreed += 1;
  }
  if (flags.includes('--write')) writeFileSync(file, `${JSON.stringify(cases, null, 1)}\n`);
}
console.log(`Claude Code ${version}: memlint agrees on ${agreed} of ${agreed + disagreed} cases`);
process.exitCode = disagreed > 0 ? 1 : 0;
