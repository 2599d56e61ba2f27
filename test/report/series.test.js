import { expect, test } from 'vitest';
import { energyBand, successCurve } from '../../src/report/series.js';

test('in the band, a solved replica stays at 0 and a stopped one drops out', () => {
  const band = energyBand([
    { steps: [0, 10, 20], energy: [9, 6, 4] },
    { steps: [0, 7], energy: [5, 0] },
    { steps: [0, 10], energy: [7, 2] },
  ]);
  expect(band).toMatchObject({ steps: [0, 10, 20], median: [7, 2, 2] });
  expect([band.low[2], band.high[2]]).toEqual([0.4, 3.6]);
});

test('the success probability counts unsolved replicas too', () => {
  const replicas = [
    [true, 30],
    [false, 99],
    [true, 4],
    [false, 99],
  ].map(([solved, steps]) => ({ solved, steps }));
  expect(successCurve({ replicas })).toEqual({ steps: [0, 4, 30, 99], probability: [0, 0.25, 0.5, 0.5] });
});
