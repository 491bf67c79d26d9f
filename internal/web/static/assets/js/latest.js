/** @file Keeps a stream of edits down to one job at a time, and always ends on the last edit. */

/**
 * How long a job may run once another waits, in milliseconds. Aborting at once would show nothing
 * while a slider moves; never aborting would leave a correction waiting behind a slow mistake.
 */
const PATIENCE = 400;

/** @typedef {(signal: AbortSignal) => Promise<void>} Job */

export class Latest {
  /** @type {Job | undefined} */
  #waiting;
  /** @type {AbortController | undefined} */
  #running;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #deadline;
  #onBusy;

  /** @param {(busy: boolean) => void} onBusy told when work starts, and when none is left */
  constructor(onBusy) {
    this.#onBusy = onBusy;
  }

  /**
   * Runs the job after the current one, in place of any that was waiting.
   * @param {Job} job
   */
  run(job) {
    this.#waiting = job;
    if (this.#running) this.#deadline ??= setTimeout(() => this.abort(), PATIENCE);
    else void this.#drain();
  }

  /** Aborts the current job. One that waits still runs. */
  abort() {
    this.#running?.abort();
  }

  async #drain() {
    this.#onBusy(true);
    while (this.#waiting) {
      const job = this.#waiting;
      this.#waiting = undefined;
      const { signal } = (this.#running = new AbortController());
      try {
        await job(signal);
      } catch (error) {
        if (!signal.aborted) reportError(error);
      }
      clearTimeout(this.#deadline);
      this.#deadline = this.#running = undefined;
    }
    this.#onBusy(false);
  }
}
