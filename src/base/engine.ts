/** What an engine has found. A refutation's steps are in the proof log that the engine was given. `strategy` is for an engine with several. */
export type Verdict =
  | { readonly status: 'SAT'; readonly model: Uint8Array; readonly strategy?: string }
  | { readonly status: 'UNSAT'; readonly strategy?: string }
  | { readonly status: 'UNKNOWN'; readonly reason: string };

/** Counters by name, such as `conflicts`. */
export type Statistics = Readonly<Record<string, number>>;

/**
 * A search that can be run a little at a time. Work is counted in ticks, not read from a clock, so that engines
 * which share one thread interleave the same way on every run. A tick is roughly one access to a clause or a node.
 */
export interface Engine {
  /** Works for about `ticks` more. Returns a verdict when there is one, and is not called again after that. */
  run(ticks: number): Verdict | undefined;
  /** The ticks so far. A run may take more than it was given, as some steps cannot be split. */
  readonly work: number;
  /** A factor on its share of the time, while it has reason to expect an answer. Infinite if that is certain. */
  readonly priority?: number;
  statistics(): Statistics;
}
