import {
  chmodSync,
  closeSync,
  existsSync,
  linkSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  symlinkSync,
} from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, inject, test, vi } from 'vitest';
import { contradictoryParities, dimacs, pigeons, randomFormula, satisfies } from '../support/formulas.js';
import { CLI, modelIn, NO_ADAPTER, run, scratch, skipWithout, spinsat, startSpinsat } from '../support/system.js';

const { folder, path, write } = scratch();
const EASY = randomFormula(100, 350, 1);
const sat = write('sat.cnf', dimacs(EASY, 103));
const unsat = write('unsat.cnf', dimacs(pigeons(5)));
const hard = write('hard.cnf', dimacs(randomFormula(700, 3500, 1)));
const drafts = () => readdirSync(folder).filter((name) => name.startsWith('.'));

test('a model follows the competition protocol and names every variable', () => {
  const { status, stdout, stderr } = spinsat([sat]);
  expect([status, stderr]).toEqual([10, '']);
  expect(stdout).toMatch(/^(c .*\n)+s SATISFIABLE\n(v( -?[1-9]\d*)+\n)*v( -?[1-9]\d*)* 0\n$/);
  expect(stdout).toMatch(/^c engine: dynamics/m);
  expect(Object.keys(modelIn(stdout))).toHaveLength(104);
  expect(satisfies(modelIn(stdout), EASY)).toBe(true);
  expect(spinsat(['check', sat, '-'], { input: stdout })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^s VERIFIED$/m),
  });
});

test('standard input may be packed', () => {
  expect(spinsat(['solve', '-'], { input: gzipSync(readFileSync(unsat)) }).status).toBe(20);
});

test('--json prints one object', () => {
  const found = JSON.parse(spinsat([sat, '--json', '--engine', 'cdcl']).stdout);
  expect(found).toMatchObject({ status: 'SAT', engine: 'cdcl', certified: true, variables: 103, clauses: 350 });
  expect(satisfies(modelIn(`v ${found.model.join(' ')}`), EASY)).toBe(true);
  expect(JSON.parse(spinsat([unsat, '--json', '--no-certify']).stdout)).toMatchObject({
    status: 'UNSAT',
    certified: false,
  });
});

test.each([
  [[path('absent.cnf')], /cannot read .*no such file/],
  [[write('bad.cnf', 'p cnf 1 1\n1 x 0\n')], /bad.cnf:2: /],
  [[sat, '--engine', 'magic'], /--engine must be one of auto, dynamics, cdcl, bdd, .*, not "magic"/],
  [[sat, '--threads', '0'], /--threads must be a whole number from 1/],
  [[sat, '--seed', '1.5'], /--seed must be a whole number/],
  [[sat, '--timeout', 'soon'], /--timeout must be a number of seconds/],
  [[sat, '--timout', '1'], /unknown option '--timout'/],
  [[sat, unsat], /too many arguments/],
  [[sat, '--proof', path('no/folder')], /cannot write the proof to .*no such file/],
  [[sat, '--proof', folder], /it is a directory/],
  [['simulate', sat, '--time', '1ps'], /shorter than one step of 22 ps/],
  [['check', sat, path('absent.lrat')], /cannot read .*absent.lrat/],
  [[sat, '--proof', '--json'], /--proof must be the name of a file/],
  [['labs'], /neither a file nor a command/],
  [['slove', sat], /neither a file nor a command/],
  [['check', '-', '-'], /cannot both come from standard input/],
])('%j is a clear error', (args, message) => {
  const { status, stdout, stderr } = spinsat(args);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^spinsat: /);
  expect(stderr).toMatch(message);
  expect(stdout + stderr).not.toMatch(/^s |^\s+at /m);
});

describe('the proof file', () => {
  test('passes check, and fails it for another formula', () => {
    expect(spinsat([unsat, '--proof', path('p.lrat')]).status).toBe(20);
    expect(spinsat(['check', unsat, path('p.lrat')]).status).toBe(0);
    const other = spinsat(['check', sat, path('p.lrat')]);
    expect(other).toMatchObject({ status: 1, stdout: expect.stringMatching(/^s NOT VERIFIED\nc .*p.lrat:\d+: /) });
  });

  test('comes whole from a worker thread too', () => {
    const parity = write('parity.cnf', dimacs(contradictoryParities(300)));
    expect(spinsat([parity, '--threads', '2', '--proof', path('bdd.lrat')]).stdout).toMatch(/^c engine: bdd/m);
    expect(spinsat(['check', parity, path('bdd.lrat')]).status).toBe(0);
    expect(drafts()).toEqual([]);
  });

  test('is never the input, under any name', () => {
    const before = readFileSync(unsat, 'utf8');
    symlinkSync(unsat, path('soft'));
    linkSync(unsat, path('hard'));
    const input = openSync(unsat, 'r');
    const attempts = [unsat, path('soft'), path('hard')].map((name) => spinsat([unsat, '--proof', name]));
    attempts.push(spinsat(['-', '--proof', unsat], { stdio: [input, 'pipe', 'pipe'] }));
    attempts.push(spinsat(['-', '--proof', unsat], { input: before }));
    closeSync(input);
    for (const attempt of attempts)
      expect(attempt).toMatchObject({ status: 1, stderr: expect.stringMatching(/it is the input/) });
    expect(readFileSync(unsat, 'utf8')).toBe(before);
  });

  test('is left as it was by any other answer, and a link to it stays a link', () => {
    symlinkSync(write('old.lrat', 'old'), path('link'));
    spinsat([sat, '--proof', path('link')]);
    spinsat([hard, '--proof', path('link'), '--timeout', '0.2']);
    expect([readFileSync(path('old.lrat'), 'utf8'), drafts()]).toEqual(['old', []]);
    spinsat([unsat, '--proof', path('link')]);
    expect(lstatSync(path('link')).isSymbolicLink()).toBe(true);
    expect(spinsat(['check', unsat, path('old.lrat')]).status).toBe(0);
  });

  test('keeps its permissions, and an open descriptor keeps what was written to it', () => {
    chmodSync(write('private.lrat', ''), 0o600);
    spinsat([unsat, '--proof', path('private.lrat')]);
    expect(lstatSync(path('private.lrat')).mode & 0o777).toBe(0o600);
    run('sh', [
      '-c',
      `exec "$@" 3>>${write('log', 'c before\n')}`,
      'sh',
      process.execPath,
      CLI,
      unsat,
      '--proof',
      '/dev/fd/3',
    ]);
    expect(readFileSync(path('log'), 'utf8')).toBe(`c before\n${readFileSync(path('private.lrat'))}`);
  });

  test('that cannot be written whole is an error, with no answer', (context) => {
    context.skip(!existsSync('/dev/full'), 'there is no /dev/full');
    const full = spinsat([unsat, '--proof', '/dev/full']);
    const capped = run('sh', [
      '-c',
      'ulimit -f 1; exec "$@"',
      'sh',
      process.execPath,
      CLI,
      unsat,
      '--proof',
      path('big'),
    ]);
    expect(full.stderr).toMatch(/no space left/);
    expect(capped.stderr).toMatch(/cannot write the proof.*too large/);
    expect([full.status, capped.status, existsSync(path('big')), drafts()]).toEqual([1, 1, false, []]);
    expect(full.stdout + capped.stdout).not.toMatch(/^s /m);
  });
});

describe('a run that is cut short', () => {
  const UNKNOWN = /^c best energy: \d+ .*\n(c .*\n)*s UNKNOWN\n$/m;

  test.each(['1', '2'])('by --timeout on %s thread(s) gives the best energy', (threads) => {
    const { status, stdout } = spinsat([hard, '--timeout', '0.4', '--threads', threads]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^c stopped: timeout$/m);
    expect(stdout).toMatch(UNKNOWN);
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('by %s does too, and leaves no draft', async (signal) => {
    const { child, output, ended } = startSpinsat([hard, '--proof', path('never')], {
      env: { ...process.env, ...NO_ADAPTER },
    });
    await vi.waitUntil(() => output.stdout.includes('variables'), { timeout: 60_000 });
    child.kill(signal);
    expect(await ended).toMatchObject({ status: 0, stdout: expect.stringMatching(UNKNOWN) });
    expect([existsSync(path('never')), drafts()]).toEqual([false, []]);
  });

  test('while standard input stalls gives s UNKNOWN', async () => {
    const { child, ended } = startSpinsat(['-', '--timeout', '0.2']);
    child.stdin.write('p cnf 1 2\n1 0\n');
    expect(await ended).toMatchObject({ status: 0, stdout: expect.stringMatching(/^s UNKNOWN$/m) });
  });
});

test('a formula large enough to be set up in a thread is answered', { tags: 'slow' }, () => {
  const clauses = randomFormula(150_000, 300_000, 1);
  const { status, stdout } = spinsat([write('large.cnf', dimacs(clauses)), '--threads', '1']);
  expect([status, satisfies(modelIn(stdout), clauses)]).toEqual([10, true]);
});

test('a reader that leaves early causes no error', () => {
  const wide = write('wide.cnf', 'p cnf 500000 0\n');
  const { stdout, stderr } = run('sh', ['-c', '"$@" | head -n 1', 'sh', process.execPath, CLI, wide]);
  expect([stdout, stderr]).toEqual(['c 500000 variables, 0 clauses\n', '']);
});

test('a long run shows progress on a terminal, and only there', { tags: 'slow' }, (context) => {
  skipWithout(context, 'script');
  context.skip(process.platform !== 'linux', 'the flags are those of util-linux');
  const args = [hard, '--timeout', '3', '--threads', '1'];
  const command = ['stty cols 120 rows 30;', process.execPath, CLI, ...args].join(' ');
  const { stdout } = run('script', ['-qec', command, '/dev/null'], { env: { TERM: 'xterm' } });
  expect(stdout).toMatch(/best energy \d+ after \d+ flips/);
  expect(spinsat([...args, '--timeout', '1']).stderr).toBe('');
});

describe.runIf(inject('hasAdapter'))('--backend webgpu', { tags: 'slow' }, () => {
  test('finds a model', () => {
    const { stdout } = spinsat([sat, '--backend', 'webgpu', '--engine', 'dynamics']);
    expect(stdout).toMatch(/^c engine: dynamics \(webgpu\)$/m);
    expect(satisfies(modelIn(stdout), EASY)).toBe(true);
  });

  test('hands an unsatisfiable formula on', () => {
    expect(spinsat([unsat, '--backend', 'webgpu']).status).toBe(20);
    expect(spinsat([write('empty-clause.cnf', 'p cnf 1 1\n0\n'), '--backend', 'webgpu']).status).toBe(20);
  });

  test('stops at the timeout', () => {
    expect(spinsat([hard, '--backend', 'webgpu', '--timeout', '1'])).toMatchObject({ status: 0, stderr: '' });
  });
});

test.runIf(process.platform === 'linux')(
  'where WebAssembly cannot reserve memory, solve goes on and simulate names the way out',
  (context) => {
    const probe = ['-c', 'ulimit -v 4000000; exec "$0" -e "new WebAssembly.Memory({ initial: 1 })"', process.execPath];
    context.skip(run('sh', probe).status === 0, 'this Node fits WebAssembly under the limit by itself');
    const limited = (args, env) =>
      run('sh', ['-c', 'ulimit -v 4000000; exec "$@"', 'sh', process.execPath, CLI, ...args, sat, '--threads=1'], {
        env,
      });
    expect(limited(['solve'])).toMatchObject({
      status: 10,
      stdout: expect.stringMatching(/engine: cdcl/),
      stderr: expect.stringMatching(
        /^.*warning: WebAssembly cannot reserve its memory.*ulimit -v.*\n.*warning: CDCL runs in JavaScript.*\n$/,
      ),
    });
    const { stderr } = limited(['simulate', '--backend=cpu']);
    const [, NODE_OPTIONS] = /NODE_OPTIONS=(\S+)/.exec(stderr);
    expect(limited(['simulate', '--backend=cpu'], { NODE_OPTIONS }).status).toBe(0);
  },
);

test('without WebAssembly, solve goes on in JavaScript and simulate names the cause', () => {
  const jitless = (command) => run(process.execPath, ['--jitless', CLI, command, sat, '--threads=1', '--backend=cpu']);
  expect(jitless('solve')).toMatchObject({ status: 10, stderr: expect.stringMatching(/CDCL runs in JavaScript/) });
  expect(jitless('simulate')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/spinsat: WebAssembly cannot run/),
  });
});

test.runIf(process.platform === 'linux')('a thread for which ulimit -v leaves no room is left out', () => {
  const hard = write('roomless.cnf', dimacs(randomFormula(700, 3500, 1)));
  const limited = (...args) =>
    run('sh', ['-c', 'ulimit -v 1600000; exec "$@"', 'sh', process.execPath, CLI, ...args, hard, '--threads=3'], {
      env: { NODE_OPTIONS: '--disable-wasm-trap-handler' },
    });
  const ending = { status: 0, stderr: expect.stringMatching(/^spinsat: warning: "ulimit -v" leaves no room.*\n$/) };
  expect(limited('solve', '--backend=cpu', '--timeout=2')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^spinsat: warning: "ulimit -v" leaves no room/m),
  });
  const simulation = limited('simulate', '--system=dmm', '--replicas=3', '--steps=2000', '--json');
  expect(simulation).toMatchObject(ending);
  expect(JSON.parse(simulation.stdout).replicas).toHaveLength(3);
});

test.runIf(process.platform === 'linux')('a long solve without a GPU prints no warning', () => {
  const hard = write('long.cnf', dimacs(randomFormula(700, 3500, 1)));
  expect(spinsat([hard, '--timeout', '1.5', '--threads', '2'], { env: NO_ADAPTER })).toMatchObject({
    status: 0,
    stderr: '',
  });
});
