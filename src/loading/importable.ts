import { extensionOf } from '../util/paths.ts';

const IMPORTABLE = new Set(
  `md txt text json yaml yml toml xml csv html htm css scss sass less js ts tsx jsx mjs cjs mts cts py pyi pyw rb erb
  rake go rs java kt kts scala c cpp cc cxx h hpp hxx cs swift sh bash zsh fish ps1 bat cmd env ini cfg conf config
  properties sql graphql gql proto vue svelte astro ejs hbs pug jade php pl pm lua r dart ex exs erl hrl clj cljs cljc
  edn hs lhs elm ml mli f f90 f95 for cmake make makefile gradle sbt rst adoc asciidoc org tex latex lock log diff
  patch`.split(/\s+/),
);

/** Whether the client loads a file of this name. One without an extension always passes. */
export function isImportable(path: string): boolean {
  const extension = extensionOf(path);
  return extension === '' || IMPORTABLE.has(extension.slice(1));
}
