/** Calls `listener` when `signal` aborts, at once if it has. Returns the function that ends the watch. */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal?.aborted) listener();
  else signal?.addEventListener('abort', listener, { once: true });
  return () => signal?.removeEventListener('abort', listener);
}

/** Whether `error` is how work ended that `signal` aborted, and not a failure. */
export function isAbort(error: unknown, signal: AbortSignal): boolean {
  return signal.aborted && error === signal.reason;
}

/** Settles as `promise` does, or rejects as soon as `signal` aborts. */
export function unlessAborted<Result>(promise: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  return new Promise((resolve, reject) => {
    const release = onAbort(signal, () => reject(signal?.reason));
    promise.then(resolve, reject).finally(release);
  });
}

/** Waits `milliseconds`, or rejects as soon as `signal` aborts. No timer outlives the wait. */
export async function delay(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const elapsed = new Promise<void>((resolve) => {
    timer = setTimeout(resolve, milliseconds);
  });
  await unlessAborted(elapsed, signal).finally(() => clearTimeout(timer));
}

/** A timer set for longer than this fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The lifetime of some work: it ends with the caller's signal, after `seconds`, or by `close`. */
export class Scope {
  private readonly controller = new AbortController();
  private readonly release: () => void;
  private timer: ReturnType<typeof setTimeout> | undefined;
  readonly signal: AbortSignal = this.controller.signal;
  timedOut = false;

  constructor(parent?: AbortSignal, seconds?: number) {
    this.release = onAbort(parent, () => this.controller.abort(parent?.reason));
    if (seconds !== undefined) this.expireIn(1000 * seconds);
  }

  /** Why the signal aborted. */
  get ending(): 'timeout' | 'interrupted' {
    return this.timedOut ? 'timeout' : 'interrupted';
  }

  close(): void {
    clearTimeout(this.timer);
    this.release();
    this.controller.abort();
  }

  private expireIn(milliseconds: number): void {
    if (milliseconds > 0) {
      const wait = Math.min(milliseconds, LONGEST_TIMER_MS);
      this.timer = setTimeout(() => this.expireIn(milliseconds - wait), wait);
    } else if (!this.signal.aborted) {
      this.timedOut = true;
      this.controller.abort();
    }
  }
}
