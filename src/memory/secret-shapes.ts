import { blankOut } from '../markdown/inline.ts';
import { nameOf } from '../util/paths.ts';
import type { Span } from '../util/spans.ts';
import { scanWithSecretlint } from './secretlint.ts';

export interface Secret extends Span {
  kind: string;
}

const PLACEHOLDER =
  /[<>{}$%*…]|\.\.\.|x{4}|0{6}|12345|abcde|your|example|sample|dummy|fake|placeholder|change_?-?me|redacted|replace|test|secret|passw|here/i;
const LOCAL_HOST =
  /^(?:localhost|127\.|0\.0\.0\.0|\[::1\]|host\.docker|[\w-]+$)|(?:^|\.)example\.(?:com|org|net)$|\.(?:test|local|invalid|example)$/i;
const URL_PASSWORD = /:\/\/([^\s:/@]{0,100}):([^\s/@]{1,200})@([\w.[\]:-]*[\w\]])/dg;
const ASSIGNMENT =
  /(?:api[_-]?key|secret|token|password|passwd|access[_-]?key|private[_-]?key)(?:[_-]?key)?["'`*]{0,3} ?[:=：] ?[*"'` ]{0,3}([\w+/=.-]{16,300})/dgi;
/** Formats that secretlint 11 does not report by default. */
const TOKENS: [kind: string, pattern: RegExp][] = [
  ['an AWS access key', /\b(?:AKIA|ASIA)[A-Z0-9]{16}\b/g],
  ['a Google API key', /\bAIza[\w-]{35}(?![\w-])/g],
  ['a Stripe key', /\b[sr]k_live_[A-Za-z0-9]{20,}/g],
  ['a GitLab token', /\bglpat-[\w-]{20,}/g],
  ['an API key', /\bsk-(?:ant-|proj-)?[\w-]{32,}/g],
  [
    'a private key',
    /(?<=-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----\s{1,20})[A-Za-z0-9+/=][A-Za-z0-9+/=\s]{60,}(?=-----END)/g,
  ],
];
/** What nearly every credential has, and prose has not: a known start, or a long run of letters and digits. */
const MAY_HOLD_TOKEN =
  /-----BEGIN|hooks\.slack\.com|\b(?:gh[pousr]_|github_pat_|npm_|xox[a-z]-|xapp-|shp[a-z]{2}_|SG\.|lin_api_|ops_ey|sk-)(?=[\w.-]{0,200}\d)[\w.-]{16}|secret_?access_?key|_authToken/i;

function entropyOf(text: string): number {
  const counts = new Map<string, number>();
  for (const character of text) counts.set(character, (counts.get(character) ?? 0) + 1);
  return -[...counts.values()].reduce(
    (total, count) => total + (count / text.length) * Math.log2(count / text.length),
    0,
  );
}

/** Generated values switch between letters and digits all the time; names and paths do not. */
const looksRandom = (value: string) =>
  (value.match(/[A-Za-z]\d|\d[A-Za-z]/g)?.length ?? 0) >= 3 && entropyOf(value) >= 3.3;

function byShape(text: string): Secret[] {
  const spanOf = (match: RegExpExecArray, group: number) => {
    const [start = 0, end = 0] = match.indices?.[group] ?? [];
    return { start, end };
  };
  const passwords = [...text.matchAll(URL_PASSWORD)]
    .filter(
      ({ 1: user, 2: password = '', 3: host = '' }) =>
        password !== user &&
        password.length >= 8 &&
        /\d/.test(password) &&
        !PLACEHOLDER.test(password.replace(/%[\dA-F]{2}/g, '')) &&
        (looksRandom(password) || !LOCAL_HOST.test(host.replace(/:\d+$/, ''))),
    )
    .map((match) => ({ ...spanOf(match, 2), kind: 'a password' }));
  const tokens = TOKENS.flatMap(([kind, pattern]) =>
    kind === 'a private key' && !text.includes('PRIVATE KEY')
      ? []
      : [...text.matchAll(pattern)]
          .filter(([value]) => /[A-Z]/.test(value) || looksRandom(value))
          .map(({ 0: value, index }) => ({ start: index, end: index + value.trimEnd().length, kind })),
  );
  const assigned = [...text.matchAll(ASSIGNMENT)]
    .filter(({ 1: value = '' }) => looksRandom(value) && !PLACEHOLDER.test(value) && !/^pk_|\.\w{2,4}$/.test(value))
    .map((match) => ({ ...spanOf(match, 1), kind: 'a credential' }));
  return [...passwords, ...tokens, ...assigned];
}

/** The credentials in a text, in order and apart. */
export async function findSecrets(text: string): Promise<Secret[]> {
  // secretlint wants no letter before a token, and Japanese and Chinese put no space there.
  const scanned = MAY_HOLD_TOKEN.test(text) ? await scanWithSecretlint(text.replace(/[^\0-\x7f]/g, ' ')) : [];
  const known = scanned.map(({ start, end, service }) => ({
    start,
    end,
    kind: service === 'privatekey' ? 'a private key' : `a credential for ${service}`,
  }));
  const isStandIn = (value: string) => /example|your|x{6}|\.\.\./i.test(value.slice(0, 100)) || entropyOf(value) < 2.5;
  let end = 0;
  return [...known, ...byShape(text)]
    .filter((secret) => !isStandIn(text.slice(secret.start, secret.end)))
    .sort((a, b) => a.start - b.start || b.end - a.end)
    .filter((secret) => {
      const isApart = secret.start >= end;
      if (isApart) end = secret.end;
      return isApart;
    });
}

/** Files that exist to hold credentials. */
export const isSecretsFile = (path: string): boolean =>
  /^(?:\.env(?:\.(?!example|sample|template|dist|defaults)[\w.]+)?|(?!example|sample)[\w.-]+\.env|id_(?:rsa|dsa|ecdsa|ed25519)|\.netrc|\.pgpass|\.git-credentials|\.?credentials(?:\.json)?|[\w.-]+\.(?:key|p12|pfx))$/.test(
    nameOf(path),
  );

/** For text from outside memory, whose credentials `Secrets` has not seen. It keeps the length. */
export const withoutSecrets = async (text: string): Promise<string> => blankOut(text, await findSecrets(text), '*');
