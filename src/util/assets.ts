import { join } from 'node:path';

/** Where the build puts its output. The bundler defines it as the bundle's folder, and the tests as dist/. */
declare const MEMLINT_DIST: string;

export const assetPath = (name: string): string => join(MEMLINT_DIST, name);
