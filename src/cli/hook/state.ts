import type { Watch } from '../../commands/audit/watch.ts';
import type { Dependencies } from '../../tree/consulted.ts';
import type { Store } from './store.ts';

/** What the hook keeps of one conversation. */
export type State = Store<{
  /** `folder` is where the conversation began. */
  audit: { folder: string; watch: Watch };
  dependencies: Dependencies;
  /** The last SessionStart, until an audit follows it. */
  start: { said: string; time: number };
  /** Why the last audit failed. */
  failure: string;
}>;
