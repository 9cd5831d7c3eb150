import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync } from 'oxc-parser';
import { expect, test } from 'vitest';
import { defines } from '../../src/claims/names/definitions.ts';
import { REPOSITORY } from '../support/project.ts';

/** The names that a module declares at its top, and the methods of its classes. */
function declaredBy(program) {
  return program.body.flatMap((statement) => {
    const node = statement.declaration ?? statement;
    if (node.declare) return [];
    const methods =
      node.type === 'ClassDeclaration' ? node.body.body.filter(({ kind }) => kind && kind !== 'constructor') : [];
    return [node.id, ...(node.declarations ?? []).map(({ id }) => id), ...methods.map(({ key }) => key)].flatMap(
      (id) => id?.name ?? [],
    );
  });
}

const importedBy = (program) =>
  program.body.flatMap((node) =>
    node.type === 'ImportDeclaration' ? node.specifiers.map(({ local }) => local.name) : [],
  );

test("in memlint's own source, the patterns agree with a parser on what a file defines and what it only imports", () => {
  const folder = join(REPOSITORY, 'src');
  const wrong = [];
  let compared = 0;
  for (const path of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'))) {
    const text = readFileSync(join(folder, path), 'utf8');
    const { program } = parseSync(path, text);
    const declared = declaredBy(program);
    compared += declared.length;
    wrong.push(...declared.filter((name) => !defines(name, text, path)).map((name) => `${path} defines ${name}`));
    // An interface or an object may have a method of the same name.
    const isMember = (name) => new RegExp(`^ +(?:async )?${name}\\(.*(?:\\): |\\) \\{$)`, 'm').test(text);
    const borrowed = importedBy(program).filter((name) => !declared.includes(name) && !isMember(name));
    wrong.push(...borrowed.filter((name) => defines(name, text, path)).map((name) => `${path} imports ${name}`));
  }
  expect(compared).toBeGreaterThan(1000);
  expect(wrong).toEqual([]);
});
