// Records which memory files a release sends to the model, and fails where the built memlint says otherwise.
//   npm run record -- VERSION|latest CASES.json... [--write] [--no-compare]
// --no-compare only prints the recording, for cases that are about more than memory, such as hooks.
// Needs Linux and root.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { differences, readCases } from '../cases.ts';
import { predict } from '../predict.ts';
import { isolatedRun, observe } from './client.ts';

const { version, client, files, flags } = isolatedRun(
  'npm run record -- VERSION|latest CASES.json... [--write] [--no-compare]',
);

const { explain } = createRequire(import.meta.url)('../../dist/index.js') as typeof import('../../src/index.ts');
let [agreed, disagreed] = [0, 0];
for (const file of files) {
  const cases = readCases(file);
  for (const project of cases) {
    const observed = await observe(client, project);
    project.observed = { ...project.observed, [version]: observed };
    if (flags.includes('--no-compare')) {
      console.log(`${project.name}: ${JSON.stringify(observed)}`);
      continue;
    }
    const problems = differences(await predict(explain, project, version), observed);
    for (const problem of problems) console.log(`${project.name}: ${problem}`);
    if (problems.length > 0) disagreed += 1;
    else agreed += 1;
  }
  if (flags.includes('--write')) writeFileSync(file, `${JSON.stringify(cases, null, 1)}\n`);
}
if (!flags.includes('--no-compare'))
  console.log(`Claude Code ${version}: memlint agrees on ${agreed} of ${agreed + disagreed} cases`);
process.exitCode = disagreed > 0 ? 1 : 0;
