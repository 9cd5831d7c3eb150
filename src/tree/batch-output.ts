interface GitObject {
  id: string;
  type: string;
  bytes: Buffer;
}

/** Reads the output of `git cat-file --batch`: one entry for each name asked, undefined where git has no such object. */
export function parseBatchOutput(output: Buffer): (GitObject | undefined)[] {
  const objects: (GitObject | undefined)[] = [];
  for (let at = 0, end = output.indexOf(10); end >= 0; end = output.indexOf(10, at)) {
    const [, id, type = '', size] = /^([0-9a-f]+) (\w+) (\d+)$/.exec(output.toString('latin1', at, end)) ?? [];
    at = end + 1;
    objects.push(id ? { id, type, bytes: output.subarray(at, at + Number(size)) } : undefined);
    if (id) at += Number(size) + 1;
  }
  return objects;
}
