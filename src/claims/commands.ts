export { commandsOf, isShellBlock } from './commands/shell.ts';
