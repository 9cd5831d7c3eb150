/** The files in dist/ that the build makes of browser/. */
export const PAGE_ASSETS = { script: 'report/page.js', style: 'report/page.css' } as const;
