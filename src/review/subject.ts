// What a model is asked about.
import type { ClaimDocument } from '../claims/document.ts';
import type { Passage } from './passages.ts';
import type { Entry } from './shapes.ts';

export interface Occurrence {
  file: ClaimDocument;
  passage: Passage;
}

/** A passage with its copies: those that have the same words under the same headings, and speak from the same folder. */
export interface Subject extends Occurrence {
  /** What a model answers to. */
  id: string;
  place(): string;
  /** Itself too. */
  copies: Occurrence[];
  /** Its answers stay outside the project. */
  isPersonal: boolean;
  entries: Entry[];
}
