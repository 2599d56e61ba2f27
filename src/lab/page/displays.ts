// Draws a frame of the machine.

import { counted } from '../../base/errors.js';
import { formatSeconds } from '../../base/quantity.js';
import { type Figure, SHARED_LAYOUT } from '../../report/page.js';
import type { Frame } from '../protocol.js';
import { byId, say } from './dom.js';

/** From lab-plotly.js. */
declare const Plotly: {
  react(place: HTMLElement, data: readonly object[], layout: object, config: object): Promise<unknown>;
  purge(place: HTMLElement): void;
};

const PLOTS = ['energy', 'probability'];
const READOUTS = ['clock', 'lowest', 'success', 'speed'];
/** Of the voltages 0, one half and 1. The style sheet has them too. */
const COLOURS = [
  [0, 114, 178],
  [225, 225, 225],
  [213, 94, 0],
];
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

function plot(id: string, { data, layout }: Figure): Promise<unknown> {
  const own = {
    ...SHARED_LAYOUT,
    ...layout,
    showlegend: false,
    font: { ...SHARED_LAYOUT.font, size: 11 },
    margin: { l: 56, r: 16, t: 8, b: 44 },
  };
  // Without gestures of its own, a plot lets a finger scroll the page.
  return Plotly.react(byId(id), data, own, { responsive: true, staticPlot: true });
}

/** One pixel for each node, row by row. The style sheet enlarges them. */
function drawVoltages({ replica, values, nodes }: Frame['voltages']): void {
  const canvas = byId<HTMLCanvasElement>('voltages');
  canvas.width = Math.max(1, Math.ceil(Math.sqrt((values.length * canvas.clientWidth) / canvas.clientHeight)));
  canvas.height = Math.max(1, Math.ceil(values.length / canvas.width));
  const image = new ImageData(canvas.width, canvas.height);
  for (const [node, voltage] of values.entries()) {
    const [rail, nearness] = [COLOURS[voltage < 0.5 ? 0 : 2], Math.abs(2 * voltage - 1)];
    image.data.set(
      [...COLOURS[1].map((middle, channel) => middle + nearness * (rail[channel] - middle)), 255],
      4 * node,
    );
  }
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  const which = values.length < nodes ? `the first ${values.length} nodes` : counted(nodes, 'node');
  say('voltages-caption', `Voltages of ${which} in replica ${replica}, row by row`);
}

export async function draw(frame: Frame): Promise<void> {
  const { steps, simulatedSeconds, lowestEnergy, solved, replicas, stepsASecond } = frame;
  say('engine', `It runs on ${frame.choice.description}.`);
  say('clock', `${steps === 0 ? '0 s' : formatSeconds(simulatedSeconds)}, step ${steps}`);
  say('lowest', counted(lowestEnergy, 'false clause'));
  say('success', `${Math.round((100 * solved) / replicas)}% (${solved} of ${replicas})`);
  say('speed', COMPACT.format(stepsASecond));
  drawVoltages(frame.voltages);
  await Promise.all(PLOTS.map((id, index) => plot(id, frame.figures[index])));
}

export function clearDisplays(): void {
  for (const id of PLOTS) {
    Plotly.purge(byId(id));
    byId(id).replaceChildren();
  }
  for (const id of READOUTS) say(id, '–');
  say('engine', '');
  say('voltages-caption', 'Voltages');
  byId<HTMLCanvasElement>('voltages').width = 1;
}
