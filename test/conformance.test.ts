import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { differences, nameInCase, readCases } from '../scripts/cases.ts';
import { predict } from '../scripts/predict.ts';
import { explain } from '../src/index.ts';
import { fromCase, isCaseSensitive, isWindows, REPOSITORY } from './support/project.ts';

const suites = (folder) =>
  readdirSync(join(REPOSITORY, 'fixtures', folder)).map((name) => [
    name,
    readCases(join(REPOSITORY, 'fixtures', folder, name)),
  ]);

/** The cases were recorded on Linux. Some need its letter case, its links or its freedom in names. */
function fitsThisSystem(testCase) {
  const names = [...Object.keys(testCase.files), ...(testCase.reads ?? [])];
  const hasTwins = new Set(names.map((name) => name.toLowerCase())).size < new Set(names).size;
  if (!isCaseSensitive && (hasTwins || /letter case|lower-case|accents/.test(testCase.name))) return false;
  const needsPosix =
    /"symlink"|\{ROOT\}/.test(JSON.stringify([testCase.files, testCase.history])) ||
    names.some((name) => /[*?"<>|]|\.$/.test(name));
  return !(isWindows && needsPosix);
}

describe.each(suites('loading'))('what the client loaded in %s', (_, cases) => {
  for (const testCase of cases) {
    test.runIf(fitsThisSystem(testCase))(testCase.name, async () => {
      expect(Object.keys(testCase.observed)).not.toEqual([]);
      for (const [version, observed] of Object.entries(testCase.observed)) {
        expect(differences(await predict(explain, testCase, version), observed), version).toEqual([]);
      }
    });
  }
});

describe.each(suites('findings'))('the findings in %s', (_, cases) => {
  for (const testCase of cases) {
    test.runIf(fitsThisSystem(testCase))(testCase.name, async () => {
      const { json, cwd, root } = fromCase(testCase);
      const findings = (await json(['audit', ...(testCase.args ?? [])])).findings.map((finding) => ({
        ...finding,
        file: nameInCase(resolve(cwd, finding.file), root, testCase),
      }));
      const fits = (finding, want) =>
        Object.entries(want).every(([key, value]) => [value].flat().includes(finding[key]));
      // An entry accounts for one finding, so a fault that is reported twice fails too.
      const missing = [];
      for (const want of testCase.expect) {
        const at = findings.findIndex((finding) => fits(finding, want));
        if (at < 0) missing.push(want);
        else findings.splice(at, 1);
      }
      const unexpected = findings.filter(({ severity }) => severity !== 'info');
      expect({ missing, unexpected }).toEqual({ missing: [], unexpected: [] });
    });
  }
});
