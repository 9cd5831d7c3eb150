// What happens to the user when a command is wrong.
import type { Claim } from '../kind.ts';

export const failsFor = ({ file }: Claim): string => `this command fails when ${file.reader} runs it`;

export const MISSES_TASK = "this command does not run the project's script";
