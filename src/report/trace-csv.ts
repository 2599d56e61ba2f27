import { stringify } from 'csv-stringify/sync';
import type { Series } from './series.js';

const VERSION = 1;
const COLUMNS = [
  'version',
  'heuristic',
  'replica',
  'step',
  'time_s',
  'energy',
  'min_energy',
  'max_energy',
  'best_energy',
  'heuristic_flips',
  'natural_flips',
];
/** Enough to tell any two fixed-point voltages apart. */
const VOLTAGE_SCALE = 1e7;

/** One row for each sample of each traced replica. `nodes` are the traced variables, or none to leave voltages out. */
export function* tracePieces(series: readonly Series[], nodes: readonly number[]): Generator<string> {
  yield stringify([[...COLUMNS, ...nodes.map((variable) => `v${variable}`)]]);
  for (const { name, stepSeconds, traces } of series) {
    // A name from a user's file must not become a formula in a spreadsheet. All other cells are numbers.
    const heuristic = stringify([[name]], { escape_formulas: true, eof: false });
    for (const trace of traces) {
      const { energy, minEnergy, maxEnergy, bestEnergy, heuristicFlips, naturalFlips } = trace;
      const counts = [energy, minEnergy, maxEnergy, bestEnergy, heuristicFlips, naturalFlips];
      const rows = Array.from(trace.steps, (step, sample) => {
        const voltages = nodes.map(
          (_, i) => Math.round(VOLTAGE_SCALE * trace.voltages[sample * nodes.length + i]) / VOLTAGE_SCALE,
        );
        const time = Number((step * stepSeconds).toPrecision(12));
        const cells = [
          ...counts.map((column) => column[sample]),
          ...voltages.map((volts) => (Number.isNaN(volts) ? '' : volts)),
        ];
        return `${VERSION},${heuristic},${trace.replica},${step},${time},${cells.join(',')}\n`;
      });
      yield rows.join('');
    }
  }
}
