// The files that `memlint init` writes.

import { CONFIG_VERSION } from '../config/schema.ts';
import { NEWEST_RECORDED } from '../loading/releases.ts';

export const configTemplate =
  (): string => `# memlint's settings. Each key is optional; \`memlint rules\` lists the rules.
version: ${CONFIG_VERSION}

# The oldest Claude Code release that your team runs.
# claudeVersion: "${NEWEST_RECORDED}"

# Files and folders that get no findings.
# ignore:
#   - "test/fixtures/**"

# budgets:
#   launch: 15000
#   onRead: 20000
#   descriptions: 10000
#   growth: 1000

# rules:
#   file-length: { severity: error, maxLines: 250 }

# overrides:
#   - paths: ["legacy/**"]
#     rules:
#       stale-path: off
`;

export const workflowTemplate = (action: string): string => `name: memlint
on:
  pull_request:
  merge_group:
permissions:
  contents: read
  pull-requests: write
# Two runs at once could each open a comment.
concurrency:
  group: memlint-\${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: true
jobs:
  memlint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: ${action}
`;

/** `fallback` is the script to run where `memlint` is not on the PATH. */
export function hookTemplate(fallback: string | undefined): string {
  const quoted = `'${fallback?.replaceAll("'", "'\\''")}'`;
  const otherwise = fallback ? `command -v memlint >/dev/null || exec node ${quoted} audit --staged\n` : '';
  return `#!/bin/sh\n${otherwise}exec memlint audit --staged\n`;
}
