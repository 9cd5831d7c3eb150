// What the main bundle exports, to the command and to the library.
export { respondToHook } from './cli/hook/respond.ts';
export { main } from './cli/main.ts';
export { audit, explain } from './index.ts';
