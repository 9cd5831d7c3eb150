import { type Fetch, runFetch, type Setting } from '../tree/fetch.ts';
import type { Git } from '../tree/git.ts';
import { causeOf } from '../util/errors.ts';

/** Fetches from the checkout's `origin`. The runner wrote its configuration, so that is used as it is. */
export class Origin {
  private needsToken = false;

  constructor(
    private readonly git: Git,
    private readonly serverUrl: string,
    private readonly token: string | undefined,
  ) {}

  fetch(fetch: Fetch): void {
    const { git, token, needsToken } = this;
    const credentials = Buffer.from(`x-access-token:${token}`).toString('base64');
    const key = `http.${this.serverUrl}/.extraheader`;
    // The empty value drops the checkout's own header: GitHub refuses a request that has two.
    const header: Setting[] = [
      [key, ''],
      [key, `Authorization: basic ${credentials}`],
    ];
    try {
      runFetch(git, needsToken ? { ...fetch, settings: [...(fetch.settings ?? []), ...header] } : fetch);
    } catch (error) {
      if (token && !needsToken) {
        // The checkout may have kept no credentials.
        this.needsToken = true;
        this.fetch(fetch);
        return;
      }
      this.needsToken = false;
      const cause = causeOf(error).replaceAll(token || '\0', '***');
      throw git.versionFault() ?? new Error(cause.replaceAll(credentials, '***'));
    }
  }
}
