export { majorsOf } from './shared/ranges.ts';
