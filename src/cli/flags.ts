import type { CommonOptions } from '../types.ts';

/** The flags of one command line, in their order. A switch has the value `true` or `false`. */
export class Flags {
  constructor(private readonly given: readonly (readonly [name: string, value: string])[]) {}

  isSet(name: string): boolean {
    return this.text(name) === 'true';
  }

  hasOnly(names: readonly string[]): boolean {
    return this.given.every(([name]) => names.includes(name));
  }

  all(name: string): string[] {
    return this.given.flatMap(([flag, value]) => (flag === name ? [value] : []));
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
}
