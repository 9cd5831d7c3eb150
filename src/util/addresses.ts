// Paths as they are written in links and URLs.

/** An address with a stray `%` stays as it is. */
export function decodeAddress(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

/** Writes a path as the address of a link. It escapes what would end the address, or mean something else in it. */
export const encodeAddress = (path: string): string =>
  path.replace(
    /[ ()<>#?%&:"'`|\\\t]/g,
    (found) => `%${found.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
