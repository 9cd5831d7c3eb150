// Which proxy a request goes through, by the variables that GitHub's runner reads.
import type { Environment } from '../tree/git.ts';

/** An entry is `*`, or a host with an optional port. A host covers its subdomains. */
function isExempt({ hostname, port, protocol }: URL, noProxy: string): boolean {
  const names = [hostname, `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`];
  return noProxy
    .toLowerCase()
    .split(/[\s,]+/)
    .some((entry) => {
      const host = entry.replace(/^\*?\./, '');
      return entry === '*' || (host !== '' && names.some((name) => name === host || name.endsWith(`.${host}`)));
    });
}

export function proxyFor(url: URL, env: Environment): URL | undefined {
  const read = (name: string) => env[name]?.trim() || env[name.toUpperCase()]?.trim();
  const variable = url.protocol === 'https:' ? 'https_proxy' : 'http_proxy';
  const value = read(variable);
  if (!value || isExempt(url, read('no_proxy') ?? '')) return undefined;
  const address = value.includes('://') ? value : `http://${value}`;
  // The value may hold a password, so it is not quoted.
  if (!URL.canParse(address) || !/^https?:/i.test(address)) throw new Error(`${variable} is no http or https address`);
  return new URL(address);
}
