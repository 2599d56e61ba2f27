import { expect, test } from 'vitest';
import { TickBudget } from '../../src/base/budget.js';
import { finishNow } from '../../src/base/task.js';
import { Turns } from '../../src/base/turns.js';

/** Writes its name into the log at each of its turns, in which it spends the whole slice. */
function* logging(name, log, turnCount, result, budget) {
  for (let turn = 1; ; turn++) {
    log.push(name);
    budget?.spend(budget.ticks);
    if (turn === turnCount) return result;
    yield;
  }
}

test('turns follow the positions, the earlier method wins a tie, and one without a result drops out', () => {
  const [turns, budget, log] = [new Turns(10), new TickBudget(), []];
  turns.start('a', { task: logging('a', log, 6, undefined, budget), budget, position: () => budget.work / 2 });
  turns.start('b', { task: logging('b', log, 4, 'found'), position: (count) => 10 + 10 * count });
  expect(finishNow(turns.run())).toBe('found');
  expect([log.join(''), turns.count, budget.work, turns.has('a')]).toEqual(['aaabaababb', 10, 60, false]);
});
