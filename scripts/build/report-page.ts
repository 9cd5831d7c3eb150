import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build, type Metafile } from 'esbuild';
import { PAGE_ASSETS } from '../../src/report/html/assets.ts';
import { thirdPartyNotices } from './notices.ts';

const SOURCE = 'src/report/html/browser';

/** Bundles the script and the styles of the HTML report, which the command reads only when it writes one. */
export async function buildReportPage(root: string, dist: string): Promise<Metafile> {
  const options: BuildOptions = {
    absWorkingDir: root,
    bundle: true,
    target: ['chrome111', 'firefox121', 'safari16.4'],
    minify: true,
    legalComments: 'none',
    logLevel: 'warning',
  };
  const outfile = join(dist, PAGE_ASSETS.script);
  const [{ metafile }] = await Promise.all([
    build({ ...options, entryPoints: [`${SOURCE}/main.ts`], outfile, metafile: true }),
    build({ ...options, entryPoints: [`${SOURCE}/styles/main.css`], outfile: join(dist, PAGE_ASSETS.style) }),
  ]);
  // A report is passed on without the package, so it carries the licences itself.
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  // A browser drops carriage returns before it checks the script's hash.
  appendFileSync(outfile, `/*\n${thirdPartyNotices(root, inputs).replaceAll('\r', '')}*/\n`);
  return metafile;
}
