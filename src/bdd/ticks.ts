/** The ticks for one step of a BDD operation, which costs a few cache misses. */
export const TICKS_PER_STEP = 8;
