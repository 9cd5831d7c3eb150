// The first text of a new rule. The prompts are comments, which Claude Code strips, so they cost nothing until filled in.

const TEMPLATES = {
  conventions: {
    Conventions: 'One order per line that can be checked, with its reason where that is not plain.',
    Example: 'A short piece of code that follows them, or the path of a file that does.',
  },
  security: {
    'Untrusted input': 'Where it enters, and the function that must check it.',
    Access: 'Who may do what, and where that is enforced.',
    Secrets: 'Where they come from, and what must stay out of logs. Write no secret here.',
  },
  style: {
    Naming: 'Only what the formatter and the linter do not enforce.',
    Patterns: 'What to prefer, what to avoid, and what to write in its place.',
  },
  schema: {
    'Source of truth': 'The file that defines the schema, and what is generated from it.',
    Changes: 'How a change is made, and what must stay compatible.',
    Invariants: 'What always holds for the data, but the types cannot say.',
  },
};

export type Template = keyof typeof TEMPLATES;

export const TEMPLATE_NAMES = Object.keys(TEMPLATES) as [Template, ...Template[]];

export const bodyFor = (template: Template, title: string): string =>
  [
    `# ${title}\n`,
    ...Object.entries(TEMPLATES[template]).map(([heading, prompt]) => `## ${heading}\n\n<!-- ${prompt} -->\n`),
  ].join('\n');
