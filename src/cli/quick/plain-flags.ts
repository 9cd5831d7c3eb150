/** The flags that change neither what an audit of the index consults nor the form of its report. */
export const PLAIN_FLAGS = ['staged', 'quiet', 'no-color', 'max-warnings', 'no-cache'];

/** Whether a command line has only such flags, and allows the cache. The parser is not loaded yet, so this is strict. */
export const mayUseRecord = (args: readonly string[]): boolean =>
  /^(?:audit )?(?=.*--staged)(?:(?:--staged|--quiet|-q|--no-color|--max-warnings[ =]\d+)(?: |$))+$/.test(
    args.join(' '),
  );
