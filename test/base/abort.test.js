import { afterEach, expect, test, vi } from 'vitest';
import { delay, Scope } from '../../src/base/abort.js';

afterEach(() => vi.useRealTimers());

test('a scope longer than a timer can be ends at its time, not at once', () => {
  vi.useFakeTimers();
  const scope = new Scope(undefined, 5e6);
  vi.advanceTimersByTime(5e9 - 1);
  expect(scope.signal.aborted).toBe(false);
  vi.advanceTimersByTime(1);
  expect([scope.signal.aborted, scope.timedOut]).toEqual([true, true]);
});

test('a scope follows its parent, and that is no timeout', () => {
  const parent = new AbortController();
  const scope = new Scope(parent.signal, 60);
  parent.abort('why');
  expect([scope.signal.reason, scope.timedOut]).toEqual(['why', false]);
  scope.close();
});

test('an aborted delay leaves no timer', async () => {
  vi.useFakeTimers();
  await expect(delay(1e6, AbortSignal.abort('why'))).rejects.toBe('why');
  expect(vi.getTimerCount()).toBe(0);
});
