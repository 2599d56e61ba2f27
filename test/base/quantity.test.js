import { expect, test } from 'vitest';
import { formatSeconds, quantity } from '../../src/base/quantity.js';

test.each([
  ['0.11ms', 'seconds', 1.1e-4],
  ['110 us', 'seconds', 1.1e-4],
  ['110µs', 'seconds', 1.1e-4],
  ['1.1e-1ms', 'seconds', 1.1e-4],
  ['22p', 'seconds', 22e-12],
  ['31k', 'ohms', 31e3],
  ['31 kΩ', 'ohms', 31e3],
  ['31KOhm', 'ohms', 31e3],
  ['1.5M', 'ohms', 1.5e6],
  ['49fF', 'farads', 49e-15],
  ['4.9e-14', 'farads', 49e-15],
  ['49fs', 'farads', Number.NaN],
  ['1min', 'seconds', Number.NaN],
  ['-1k', 'ohms', Number.NaN],
  ['', 'ohms', Number.NaN],
])('%j in %s is %d', (text, unit, value) => {
  expect(quantity(text, unit)).toBe(value);
});

test('times are shown with the prefix that suits them', () => {
  expect([0, 22e-12, 1.1e-4, 0.9999e-3, 12].map(formatSeconds)).toEqual(['0 s', '22 ps', '110 µs', '1 ms', '12 s']);
});
