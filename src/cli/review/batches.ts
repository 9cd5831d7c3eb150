import { groupBy } from '../../util/collections.ts';

const BATCH_PASSAGES = 40;

interface Passage {
  file: string;
  isPersonal?: boolean | undefined;
}

/** A file is split only if it is larger than a batch. Personal passages never share one with the project's. */
export function batchesOf<T extends Passage>(passages: readonly T[], size = BATCH_PASSAGES): T[][] {
  const batches: T[][] = [];
  for (const ofKind of groupBy(passages, ({ isPersonal }) => !!isPersonal).values()) {
    let open: T[] | undefined;
    for (const ofFile of groupBy(ofKind, ({ file }) => file).values()) {
      // Even parts, so that no call is spent on a file's last few passages.
      const parts = Math.ceil(ofFile.length / size);
      for (let part = 0; part < parts; part += 1) {
        const some = ofFile.slice((part * ofFile.length) / parts, ((part + 1) * ofFile.length) / parts);
        if (open && open.length + some.length <= size) open.push(...some);
        else {
          open = some;
          batches.push(open);
        }
      }
    }
  }
  return batches;
}
