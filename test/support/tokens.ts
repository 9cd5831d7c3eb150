import { createHash } from 'node:crypto';

/** A random-looking value, made at test time so that the repository holds nothing shaped like a credential. */
export function randomText(length, alphabet = 'ABCDEFGHJKLMNPQRSTUVWYZabcdefghijkmnpqrstuvwyz23456789234567892345') {
  const bytes = createHash('shake256', { outputLength: length }).update(String(length)).digest();
  return [...bytes].map((byte) => alphabet[byte % alphabet.length]).join('');
}

export const githubToken = () => ['ghp', randomText(36)].join('_');
