// Nearly all frontmatter is a few keys with strings or lists of strings. Reading that here spares most runs the
// loading of the yaml package. A property test holds the two to the same result.

const QUOTED = `"[^"\\\\]*"|'[^']*'`;
const SCALAR = new RegExp(`^(?:${QUOTED}|[A-Za-z_/\\u3041-\\ud7a3](?:[^:#]|:(?=[^ ]))*)$`);
const FLOW_LIST = new RegExp(`^\\[ *(?:(?:${QUOTED})(?: *, *(?:${QUOTED}))* *)?\\]$`);
const NO_STRING = /^(?:null|true|false)$/i;

function scalar(text: string): string | boolean | number | undefined {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  if (text === 'true' || text === 'false') return text === 'true';
  if (!SCALAR.test(text) || NO_STRING.test(text)) return undefined;
  return /^["']/.test(text) ? text.slice(1, -1) : text;
}

/** Undefined for anything that needs a real parser. */
export function readPlainYaml(yaml: string): Record<string, unknown> | undefined {
  if (/[^\n -~\xa1-\u2027\u3001-\ud7ff\uff01-\uffef]/.test(yaml)) return undefined;
  const data: Record<string, unknown> = {};
  let list: { key: string; items: unknown[]; indent?: string } | undefined;
  for (const line of yaml.split('\n').map((text) => text.trimEnd())) {
    if (line === '' || line.startsWith('#')) continue;
    const [, indent, item] = /^( *)- +(.+)$/.exec(line) ?? [];
    if (list && item !== undefined) {
      list.indent ??= indent;
      if (indent !== list.indent || scalar(item) === undefined) return undefined;
      list.items.push(scalar(item));
      data[list.key] = list.items;
      continue;
    }
    const [, key, text] = /^([A-Za-z][\w-]{0,80}):(?: +(.+))?$/.exec(line) ?? [];
    if (key === undefined || NO_STRING.test(key)) return undefined;
    list = text === undefined ? { key, items: [] } : undefined;
    if (text === undefined) data[key] = null;
    else if (FLOW_LIST.test(text)) data[key] = (text.match(new RegExp(QUOTED, 'g')) ?? []).map(scalar);
    else data[key] = scalar(text);
    if (data[key] === undefined) return undefined;
  }
  return data;
}
