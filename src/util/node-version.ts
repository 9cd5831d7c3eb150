import { engines } from '../../package.json';

/** Why this Node cannot run memlint, if it cannot. Nothing here may need a recent Node itself. */
export function nodeVersionFault(): string | undefined {
  const oldest = engines.node.replace('>=', '');
  return Number.parseInt(process.versions.node, 10) < Number(oldest)
    ? `Node ${oldest} or later is needed, and this is Node ${process.versions.node}`
    : undefined;
}
