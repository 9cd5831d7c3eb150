import { type Document, defineRule, type Problem, type RuleContext } from '../src/rule-api/index.ts';
import { uniqueBy } from '../src/util/collections.ts';

const inText = (file: Problem['file'], document: Document, secrets: RuleContext['secrets']): Problem[] =>
  secrets.in(document).map((secret) => ({
    file,
    span: secret,
    // Not even the length of the value goes into a baseline.
    value: '********',
    identity: document.source.slice(secret),
    message: `this sends ${secret.kind} to the model, and to all who can read the file`,
    cause: 'the value does not look like a placeholder',
    remedy: 'revoke it, and name the variable or the vault that holds the new one',
  }));

export default defineRule({
  id: 'secret',
  group: 'drift',
  severity: 'error',
  summary: 'Memory holds a credential',
  explanation: `Memory is sent to the model in each session, ends up in transcripts, and is usually committed. The rule knows the
token formats of secretlint's recommended rules and a few more, passwords in URLs, and random-looking values assigned to
names such as \`API_KEY\`. An import of \`.env\` or of a key file is reported too, since those do load.

Placeholders and local default passwords are left alone. A value is masked in every output, even with this rule off.`,
  examples: {
    failing: { files: { 'CLAUDE.md': 'The settings are in @.env\n', '.env': 'PORT=4000\n' } },
    passing: { files: { 'CLAUDE.md': 'Set `API_KEY=your-key-here` in `.env`.\n', '.env': 'PORT=4000\n' } },
  },
  check: ({ client, memory, secrets }) =>
    memory.distinct.flatMap((file): Problem[] => {
      if (secrets.isSecretsFile(file.path)) return [];
      const imports =
        file.kind === 'index'
          ? []
          : file.content.imports.filter(
              ({ written, isDropped }) =>
                !isDropped &&
                secrets.isSecretsFile(written) &&
                client.canImport(written) &&
                /[./]|^id_/.test(written) &&
                written !== 'process.env',
            );
      return [
        ...inText(file, file.document, secrets),
        ...[...memory.topicsOf(file)].flatMap(([path, topic]) =>
          inText({ path, text: topic.source.text }, topic, secrets),
        ),
        ...uniqueBy(imports, ({ start }) => start).map((site) => ({
          file,
          span: site,
          message: 'this import sends a file of credentials to the model',
          cause: `${site.written} loads wherever it exists, even if git ignores it`,
          remedy: 'drop the @, and list the names of the variables instead',
        })),
      ];
    }),
});
