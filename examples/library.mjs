import { check, parseDimacs, simulate, solve } from 'spinsat';

const formula = parseDimacs('p cnf 3 3\n1 2 0\n-1 3 0\n-2 -3 0\n');

const result = await solve(formula, { timeout: 10 });
console.log(result.status);
if (result.status === 'SAT') console.log('x1 is', result.model[1] === 1, await check(formula, result));

const { replicas } = await simulate(formula, { time: '1us', replicas: 8 });
console.log('steps to a model:', replicas.map((replica) => replica.steps).join(' '));
