/** Is told how far a slow step, such as reading all sources, has come. */
export type Progress = (step: string, done: number, total: number) => void;
