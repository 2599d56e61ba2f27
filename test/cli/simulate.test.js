import { describe, expect, inject, test } from 'vitest';
import { dimacs, randomFormula } from '../support/formulas.js';
import { NO_ADAPTER, scratch, spinsat } from '../support/system.js';

const { write } = scratch();
const file = write('f.cnf', dimacs(randomFormula(100, 380, 1)));
const simulate = (...args) => JSON.parse(spinsat(['simulate', file, '--json', '--time', '0.5us', ...args]).stdout);

test('--json has the promised fields, and the paper preset is the default', () => {
  const count = expect.any(Number);
  const replica = {
    solved: expect.any(Boolean),
    steps: count,
    heuristicFlips: count,
    naturalFlips: count,
    energy: count,
    bestEnergy: count,
  };
  expect(simulate('--replicas', '1')).toMatchObject({
    backend: 'cpu',
    preset: 'paper',
    wallSeconds: count,
    replicas: [replica],
  });
});

test('threads and the reference back end change nothing but the wall time', () => {
  const { replicas, model } = simulate('--replicas', '24', '--threads', '1');
  expect(simulate('--replicas', '24', '--threads', '3', '--backend', 'reference')).toMatchObject({
    backend: 'reference',
    replicas,
    model,
  });
});

test('the summary tells simulated time from wall time', () => {
  const { status, stdout } = spinsat(['simulate', file, '--time', '0.5us', '--replicas', '40']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/and 8 more.*\n\nsolved: \d+ of 40 replicas\nsimulated time: up to 0.5 µs .*\nwall time: /);
});

describe.runIf(inject('hasAdapter'))('with an adapter', () => {
  test('WebGPU gives the same replicas', () => {
    const { replicas, model } = simulate('--replicas', '8');
    expect(simulate('--replicas', '8', '--backend', 'webgpu')).toMatchObject({ backend: 'webgpu', replicas, model });
  });

  test('devices shows it, and auto takes it only if it is hardware', () => {
    const { webgpu } = JSON.parse(spinsat(['devices', '--json']).stdout);
    expect(spinsat(['devices']).stdout).toMatch(/passed the known-answer run/);
    expect(simulate('--time', '1s', '--threads', '1', '--replicas', '8').backend).toBe(
      webgpu.software ? 'cpu' : 'webgpu',
    );
  });
});

describe.runIf(process.platform === 'linux')('without an adapter', () => {
  const env = NO_ADAPTER;

  test('auto falls back with one line', () => {
    const { status, stderr } = spinsat(['simulate', file, '--time', '1s', '--threads', '1'], { env });
    expect([status, stderr]).toEqual([
      0,
      'spinsat: warning: no WebGPU adapter was found; the dynamics run on the CPU\n',
    ]);
  });

  test.each(['simulate', 'solve'])('%s --backend webgpu is an error', (command) => {
    const { status, stderr } = spinsat([command, file, '--backend', 'webgpu'], { env });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^spinsat: no WebGPU adapter was found; .*--backend cpu.*\n$/);
  });

  test('devices says so', () => {
    expect(spinsat(['devices'], { env })).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringMatching(/^cpu .*\nwebgpu +none: /),
    });
  });
});
