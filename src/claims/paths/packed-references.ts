// The paths of each block as positions in the text, which the cache may hold where it may not hold the text.
import type { Packing } from '../../cache/fact-cache.ts';
import type { PathReference } from './reference.ts';

type Packed = [
  start: number,
  end: number,
  pathEnd: number,
  form: PathReference['form'],
  shape?: PathReference['shape'],
];

const pack = ({ start, end, path, form, shape }: PathReference): Packed =>
  shape ? [start, end, start + path.length, form, shape] : [start, end, start + path.length, form];

/** A path such as one of `{a,b}.ts` is no copy of the text, so its block is left out, and searched again. */
export const referencePacking = (
  text: string,
  searchBlock: (at: number) => PathReference[],
): Packing<PathReference[][], (Packed[] | null)[]> => ({
  pack: (blocks) =>
    blocks.map((own) => (own.every(({ path, start }) => text.startsWith(path, start)) ? own.map(pack) : null)),
  unpack: (blocks) =>
    blocks.map(
      (own, at) =>
        own?.map(([start, end, pathEnd, form, shape]) => ({
          start,
          end,
          path: text.slice(start, pathEnd),
          form,
          shape,
        })) ?? searchBlock(at),
    ),
});
