export const CONFIG_NAMES = ['.memlint.yaml', '.memlint.yml', '.memlint.json'];
export const BASELINE_NAME = '.memlint-baseline.json';
