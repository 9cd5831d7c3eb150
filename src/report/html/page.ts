import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Audit } from '../../commands/audit/audit.ts';
import { assetPath } from '../../util/assets.ts';
import { PAGE_ASSETS } from './assets.ts';
import { collectPageData } from './collect.ts';
import { DATA_ID, type PageData, type PageReview } from './data.ts';

/** Fields that hold memlint's own words. The page needs them whole, even if a .env file says `LOG_LEVEL=warning`. */
const KEYWORD_FIELDS = new Set(['severity', 'level', 'kind', 'loads', 'freshness', 'rule', 'state', 'verdict']);

/** Masked JSON without `<`, which could end its element, and in ASCII, which survives any shell's redirection. */
function embeddable(data: PageData, mask: (text: string) => string): string {
  const json = JSON.stringify(data, (field, value: unknown) =>
    typeof value === 'string' && !KEYWORD_FIELDS.has(field) ? mask(value) : value,
  );
  return json.replace(/[<\x7f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

const hashSource = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** One self-contained page. Nothing of the repository is in its markup: the script sets it all as text. */
export function renderHtml(audit: Audit & { review?: PageReview[] }): string {
  const script = readFileSync(assetPath(PAGE_ASSETS.script), 'utf8');
  const style = readFileSync(assetPath(PAGE_ASSETS.style), 'utf8');
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  // The empty icon keeps a browser from asking a server for one.
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>memlint report</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript. <code>memlint audit</code> prints the same findings as text.</noscript>
<script type="application/json" id="${DATA_ID}">${embeddable(collectPageData(audit, audit.review ?? []), audit.secrets.mask)}</script>
<script>${script}</script>
</body>
</html>
`;
}
