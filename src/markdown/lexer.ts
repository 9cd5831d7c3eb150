import { Lexer } from 'marked';

/** The recordings agree with marked's lexer without GFM, and not with CommonMark, on where an import counts. */
export const newLexer = (): Lexer => new Lexer({ gfm: false });
