/**
 * The key of a reading option that is not public. A caller that sets it only wants to know whether there is a model, and to
 * have one. The formula of a script may then lack the other models, so it must not be counted or written.
 */
export const ONE_MODEL: unique symbol = Symbol.for('spinsat.oneModel');
