// Makes Back and Forward undo and redo a jump within the page.

/**
 * `capture` returns a function that brings back what the page shows now. The result adds an entry to the browser's
 * history, and is to be called before the page changes.
 */
export function trackHistory(capture: () => () => void): (hash: string) => void {
  const restorers = new Map<unknown, () => void>();
  // Entries outlive a reload, so a counter would give their keys out again.
  const newKey = () => Math.random();
  let current: unknown;

  function leave(): void {
    const [restore, focused] = [capture(), document.activeElement];
    restorers.set(current, () => {
      restore();
      if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    });
  }

  /** The first entry, and one that a plain link made, have no key yet. */
  function arrive(): void {
    if (history.state === null) history.replaceState(newKey(), '');
    current = history.state;
    restorers.get(current)?.();
  }

  arrive();
  addEventListener('popstate', () => {
    leave();
    arrive();
  });
  return (hash) => {
    leave();
    history.pushState(null, '', hash);
    arrive();
  };
}
