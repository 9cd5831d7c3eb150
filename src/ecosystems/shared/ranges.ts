import type { Majors } from '../version-support.ts';

/** Reads the forms that most range syntaxes share: `^1.2 || ^3`, `~=2.1`, `>=2,<4`, `1 - 3` and `v4.1.0`. */
export function majorsOf(range: string): Majors | undefined {
  const alternatives = range.split('||').map((part) => {
    const [, operator, major] = /^\s*(\^|~=?|={1,3}|>=?|)\s*v?(\d+)/.exec(part) ?? [];
    const [, orEqual, upper, rest = ''] = /(?:<(=?)| - )\s*(\d+)([\d.]*)/.exec(part) ?? [];
    if (major === undefined) return undefined;
    // `<4` allows no 4.x, but `<4.1` and `<=4` do.
    const excludesUpperMajor = part.includes('<') && !orEqual && !/[1-9]/.test(rest);
    const highest = upper
      ? Number(upper) - (excludesUpperMajor ? 1 : 0)
      : operator?.startsWith('>')
        ? Infinity
        : Number(major);
    return { lowest: Number(major), highest };
  });
  if (!alternatives.every((one) => one !== undefined)) return undefined;
  return {
    lowest: Math.min(...alternatives.map((one) => one.lowest)),
    highest: Math.max(...alternatives.map((one) => one.highest)),
  };
}
