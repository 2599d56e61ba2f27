import { toggle } from '../base/options.js';

/** Apart from the reader, whose published types must not lead to those of the options. */
export const RELAXED = toggle({
  help: 'take a formula that ends before the clause count in its header',
  fallback: false,
});
