// Plays every stored case to a release, and lists what it does differently from memlint's default release.
//   npm run record-release -- VERSION|latest [--adopt]
// It fails where memlint disagrees with the release. Otherwise --adopt stores the recordings, and makes the release
// the default. Needs Linux and root.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FIRST_RELEASE_WITH, NEWEST_RECORDED } from '../../src/loading/releases.ts';
import { count, escapeRegExp } from '../../src/util/words.ts';
import { differences, git, markersIn, readCases, without, writeFixture } from '../cases.ts';
import { predictByBuild } from '../predict.ts';
import { isolatedRun, observe } from './client.ts';
import { play, type Script } from './conversation.ts';
import { type Expectation, faultsOf } from './expectation.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const { version, client, flags } = isolatedRun('npm run record-release -- VERSION|latest [--adopt]', false);
const fixtures = new Map<string, object>();
const tally = { cases: 0, changed: 0, disagreed: 0 };

const filesIn = (folder: string) =>
  readdirSync(join(ROOT, 'fixtures', folder)).map((name) => join(ROOT, 'fixtures', folder, name));
const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8'));

function report(name: string, changes: readonly string[], disagreements: readonly string[]): void {
  tally.cases += 1;
  tally.changed += Number(changes.length > 0);
  tally.disagreed += Number(disagreements.length > 0);
  const lines = [...changes.map((line) => `changed: ${line}`), ...disagreements.map((line) => `memlint: ${line}`)];
  if (lines.length > 0) console.log([name, ...lines].join('\n  '));
}

/** A recording that did not change gives way to the new one, unless it shows where a behaviour starts. */
function withRecording<T>(observed: Record<string, T> = {}, recording: T, hasChanged: boolean): Record<string, T> {
  const isEvidence = hasChanged || Object.values<string>(FIRST_RELEASE_WITH).includes(NEWEST_RECORDED);
  const kept = Object.entries(observed).filter(([release]) => isEvidence || release !== NEWEST_RECORDED);
  return { ...Object.fromEntries(kept), [version]: recording };
}

async function recordLoading(file: string): Promise<void> {
  const cases = readCases(file);
  for (const project of cases) {
    const [now, before] = [await observe(client, project), project.observed?.[NEWEST_RECORDED]];
    const changes = before ? differences(now, before) : [];
    report(project.name, changes, differences(await predictByBuild(project, version), now));
    project.observed = withRecording(project.observed, now, changes.length > 0);
  }
  fixtures.set(file, cases);
}

/** The tests hold memlint to the stored descriptions, so a change in them is a disagreement too. */
async function recordDescriptions(file: string): Promise<void> {
  const script: Omit<Script, 'observed'> & { observed: Record<string, string[]> } = readJson(file);
  const sent = (await play(client, { ...script, observed: {} })).requests[0]?.join('\n') ?? '';
  const before = script.observed[version] ?? script.observed[NEWEST_RECORDED] ?? [];
  const changes = [
    ...before.filter((text) => !sent.includes(text)).map((text) => `no longer sent: ${JSON.stringify(text)}`),
    ...without(markersIn(sent), markersIn(before.join('\n'))).map((marker) => `now sent: ${marker}`),
  ];
  report(script.name, changes, changes.length > 0 ? [`correct the model, and the recording in ${file}`] : []);
  fixtures.set(file, { ...script, observed: withRecording(script.observed, before, false) });
}

async function playHook(file: string): Promise<void> {
  const script: Script & { expect: Expectation } = readJson(file);
  report(script.name, [], faultsOf(await play(client, script), script.expect));
}

/** Rewrites the constant, and the sample reports that print it. A measured figure keeps the release of its run. */
function makeDefault(): void {
  const before = `(?<=NEWEST_RECORDED = '|"claudeVersion": "|(?:estimated,|estimates, for|Modelled on|This is what) Claude Code )`;
  const mention = new RegExp(before + escapeRegExp(NEWEST_RECORDED), 'g');
  const holders = git(ROOT, ['-c', `safe.directory=*`, 'grep', '-lF', NEWEST_RECORDED]).split('\n');
  for (const path of holders.map((name) => join(ROOT, name)))
    writeFileSync(path, readFileSync(path, 'utf8').replace(mention, version));
}

for (const file of filesIn('loading')) await recordLoading(file);
for (const file of filesIn('context')) await recordDescriptions(file);
for (const file of filesIn('conversations')) await playHook(file);
console.log(
  `Claude Code ${version}: of ${count(tally.cases, 'case')}, ${tally.changed} changed since ${NEWEST_RECORDED}, and memlint disagrees on ${tally.disagreed}.`,
);
if (tally.disagreed > 0) process.exitCode = 1;
else if (flags.includes('--adopt')) {
  for (const [file, data] of fixtures) writeFixture(file, data);
  makeDefault();
  console.log(`${version} is now the default release.`);
}
