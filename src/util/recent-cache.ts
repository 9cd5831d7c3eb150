/** A map that forgets what a whole round of work has not asked for, so a long-lived process stays small. */
export class RecentCache<K, V> {
  private current = new Map<K, V>();
  private previous = new Map<K, V>();

  startRound(): void {
    this.previous = this.current;
    this.current = new Map();
  }

  has(key: K): boolean {
    return this.current.has(key) || this.previous.has(key);
  }

  get(key: K): V | undefined {
    if (this.previous.has(key) && !this.current.has(key)) this.current.set(key, this.previous.get(key) as V);
    return this.current.get(key);
  }

  set(key: K, value: V): void {
    this.current.set(key, value);
  }
}
