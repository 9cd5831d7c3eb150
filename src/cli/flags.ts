import type { CommonOptions } from '../types.ts';

/** What cac parsed. It turns a repeated flag into a list. */
export class Flags {
  constructor(private readonly values: Readonly<Record<string, unknown>>) {}

  isSet(name: string): boolean {
    return [this.valueOf(name)].flat().at(-1) === true;
  }

  all(name: string): string[] {
    return [this.valueOf(name) ?? []].flat().map((value) => {
      if (typeof value === 'boolean') throw new Error(`--${name} needs a value`);
      return unguard(String(value));
    });
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  choice<T extends string>(name: string, choices: readonly [T, ...T[]]): T {
    const value = this.text(name) ?? choices[0];
    if (!choices.includes(value as T))
      throw new Error(`--${name} must be one of ${choices.join(', ')}, not "${value}"`);
    return value as T;
  }

  wholeNumber(name: string): number | undefined {
    const value = this.text(name);
    if (value !== undefined && !/^\d+$/.test(value))
      throw new Error(`--${name} must be a whole number, not "${value}"`);
    return value === undefined ? undefined : Number(value);
  }

  get common(): CommonOptions {
    return {
      config: this.text('config'),
      addDirs: this.all('add-dir'),
      claudeVersion: this.text('claude-version'),
      scope: this.text('scope') === undefined ? undefined : this.choice('scope', ['all', 'project']),
    };
  }

  private valueOf(name: string): unknown {
    return this.values[name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())];
  }
}

// No argument can hold a NUL, so it can mark the ones that must stay text, such as the commit 0123456 or 1e50000.
const GUARD = '\0';

export const guardNumbers = (args: readonly string[]): string[] =>
  args.flatMap((arg) => {
    const [, flag = '', value = arg] = /^(--[\w-]+=)(.*)$/s.exec(arg) ?? [];
    return Number.isNaN(Number(value)) ? arg : flag + GUARD + value;
  });

export const unguard = (value: string): string => value.replace(GUARD, '');
