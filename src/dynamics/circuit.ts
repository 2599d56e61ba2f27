// The circuit of the cubic BRIM (Sharma, Burns and Huang, SAT 2023), in the fixed-point form that all back ends
// share. Integers make their trajectories equal bit for bit.

export interface Circuit {
  /** The coupling resistance R, in ohms. */
  readonly resistance: number;
  /** The capacitance C of a node, in farads. */
  readonly capacitance: number;
  /** The time step dt, in seconds. */
  readonly timeStep: number;
  /** The resistance through which the heuristic drives a node, in ohms. */
  readonly flipResistance: number;
}

/** The paper gives only the flip resistance. The rest are the values of public BRIM simulators. */
export const CIRCUIT: Circuit = { resistance: 31e3, capacitance: 49e-15, timeStep: 22e-12, flipResistance: 1e3 };

export const VOLTAGE_BITS = 20;
/** The upper rail. It is odd, so the two halves of the range mirror each other. */
export const RAIL = 2 ** VOLTAGE_BITS - 1;
/** A node reads as 1 from this voltage up. */
export const THRESHOLD = 2 ** (VOLTAGE_BITS - 1);
/** With the bits of a voltage, these fill the 32 of a WGSL integer. */
const RETENTION_BITS = 12;

/** The voltage that one unit of force adds in a step: dt / RC. */
export function driftOf({ resistance, capacitance, timeStep }: Circuit): number {
  return Math.round((RAIL * timeStep) / (resistance * capacitance));
}

/** The part of its distance to the rail that a driven node keeps in a step: 1 - dt / (Rf C). */
export function retentionOf({ flipResistance, capacitance, timeStep }: Circuit): number {
  return Math.round(2 ** RETENTION_BITS * (1 - timeStep / (flipResistance * capacitance)));
}

/** A driven node's distance to its target rail, one step later. */
export function decayed(distance: number, retention: number): number {
  return Math.imul(distance, retention) >>> RETENTION_BITS;
}
