const WORDS =
  'invoice ledger tenant queue retry schema cache socket worker cursor shard locale bundle token replica index'.split(
    ' ',
  );

/** The same choices on every run, so that each run measures the same project. */
export function seededChance() {
  let state = 1;
  const below = (limit: number) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  return { below, word: () => WORDS[below(WORDS.length)] ?? '' };
}
