// Records which memory files a release sends to the model, and fails where the built memlint says otherwise.
//   npm run record -- VERSION|latest CASES.json... [--write] [--no-compare]
// --no-compare only prints the recording, for cases that are about more than memory, such as hooks.
// Needs Linux and root.
import { differences, readCases, writeFixture } from '../cases.ts';
import { predictByBuild } from '../predict.ts';
import { isolatedRun, observe } from './client.ts';

const { version, client, files, flags } = isolatedRun(
  'npm run record -- VERSION|latest CASES.json... [--write] [--no-compare]',
);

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
    const problems = differences(await predictByBuild(project, version), observed);
    for (const problem of problems) console.log(`${project.name}: ${problem}`);
    if (problems.length > 0) disagreed += 1;
    else agreed += 1;
  }
  if (flags.includes('--write')) writeFixture(file, cases);
}
if (!flags.includes('--no-compare'))
  console.log(`Claude Code ${version}: memlint agrees on ${agreed} of ${agreed + disagreed} cases`);
process.exitCode = disagreed > 0 ? 1 : 0;
