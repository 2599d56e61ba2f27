// Runs the examples of the manual as they stand, and checks that each has a real outcome. A block marked `text` is no
// example. A command that is meant to give up or to warn says UNKNOWN or "warning" in its comment.

import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { recordsIn, until } from './support/sweeps.js';
import { CLI, run, scratch, skipWithout, spinsat, startSpinsat } from './support/system.js';

const { path } = scratch();
const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const textOf = (page) => readFileSync(page, 'utf8');
const blocksOf = (page) => [...textOf(page).matchAll(/^```(sh|js|yaml)\n(.*?)^```/gms)];

/** It has the examples and the package, as a user's folder would. */
function folderFor(page) {
  const cwd = path(page.replace(/\W/g, '-'));
  mkdirSync(join(cwd, 'node_modules'), { recursive: true });
  symlinkSync(process.cwd(), join(cwd, 'node_modules/spinsat'));
  symlinkSync(resolve('examples'), join(cwd, 'examples'));
  return cwd;
}

/** What the output of a command must hold, beyond its exit code. */
const OUTCOMES = {
  check: /^s VERIFIED$|"verified":true/m,
  count: /^c s (exact|approx|lower) |"count":"\d/m,
  optimize: /^o -?\d|"value":-?\d/m,
  enumerate: /^v |"cubes":\[\[/m,
  simulate: /^success rate: (?!0%)|"solved":true/m,
};

function expectSweepSolved(folder, line) {
  const statuses = recordsIn(folder).map(({ status }) => status);
  expect(statuses, line).toContainEqual(expect.stringMatching(/^(UN)?SAT$/));
  // A machine may end its simulated time without a model, but no run may fail or hit a limit.
  expect(
    statuses.filter((status) => !['SAT', 'UNSAT', 'UNKNOWN'].includes(status)),
    line,
  ).toEqual([]);
}

function expectOutcome(line, { status, stdout, stderr }, cwd) {
  // A quoted argument may hold characters that mean something else to the shell.
  const [command, comment = ''] = line.replace(/'[^']*'/g, 'quoted').split(' #');
  const stages = command.split('|').map((stage) => stage.trim().split(/ +/));
  const [, word] = stages.findLast(([program]) => program === 'spinsat');
  const name = /^[a-z]+$/.test(word) ? word : 'solve';
  const givesUp = comment.includes('UNKNOWN');
  const report = `${line}\n${stdout.slice(0, 2000)}${stderr}`;
  const endsInSolve = ['solve', 'entails', 'equivalent'].includes(name) && stages.at(-1)[0] === 'spinsat';
  expect(name === 'optimize' ? [10, 30] : endsInSolve && !givesUp ? [10, 20] : [0], report).toContain(status);
  expect(/^s UNKNOWN|"status":"UNKNOWN"/m.test(stdout), report).toBe(givesUp);
  expect(/^spinsat: warning/m.test(stderr), report).toBe(comment.includes('warning'));
  if (givesUp) return;
  const written = [...command.matchAll(/(?:--out|--proof|--plot|--trace|>) +([^\s|]+)/g)].map(([, file]) =>
    resolve(cwd, file),
  );
  for (const file of written)
    expect(statSync(file).isDirectory() ? readdirSync(file).length : statSync(file).size, report).toBeGreaterThan(0);
  if (written.length === 0) expect(stdout, report).not.toBe('');
  if (name in OUTCOMES && !command.includes('>')) expect(stdout, report).toMatch(OUTCOMES[name]);
  if (name === 'sweep' && written.length > 0) expectSweepSolved(written[0], line);
}

async function runCommand(line, cwd, context) {
  if (/^spinsat lab *(#|$)/.test(line)) {
    const { child, output } = startSpinsat(['lab']);
    await until(() => output.stdout.includes('http://127.0.0.1')).finally(() => child.kill());
    return;
  }
  for (const program of line.match(/\b(cadical|minisat)\b/g) ?? []) skipWithout(context, program);
  const script = `spinsat() { "${process.execPath}" "${CLI}" "$@"; }; ${line}`;
  expectOutcome(line, run('sh', ['-c', script], { cwd, timeout: 300_000 }), cwd);
}

/** A program must print what its comments say. A default export is a heuristic. */
function runProgram(code, cwd) {
  writeFileSync(join(cwd, 'example.mjs'), code);
  const args = code.includes('export default')
    ? [CLI, 'simulate', 'examples/bicycle.cnf', '--heuristic', './example.mjs']
    : ['example.mjs'];
  const { status, stdout, stderr } = run(process.execPath, args, { cwd });
  expect(status, code + stderr).toBe(0);
  expect(stdout.includes('UNKNOWN'), code + stdout).toBe(/\/\/.*UNKNOWN/.test(code));
  if (args.length > 1) expect(stdout, code).toMatch(OUTCOMES.simulate);
  for (const [, printed] of code.matchAll(/console\.log.*; \/\/ (.*)/g)) expect(stdout.split('\n')).toContain(printed);
}

const hasExamples = (page) => blocksOf(page).some(([, kind, text]) => kind !== 'sh' || /^spinsat /m.test(text));

for (const page of PAGES.filter(hasExamples)) {
  test(`the examples of ${page} run`, { tags: 'slow' }, async (context) => {
    const cwd = folderFor(page);
    for (const [, kind, text] of blocksOf(page)) {
      if (kind === 'js') runProgram(text, cwd);
      else if (kind === 'yaml') writeFileSync(join(cwd, /^# (\S+\.yaml)\n/.exec(text)?.[1] ?? 'plan.yaml'), text);
      else for (const line of text.match(/^spinsat .*/gm) ?? []) await runCommand(line, cwd, context);
    }
  });
}

test.each([
  ['spinsat f.cnf --timeout 1', { status: 0, stdout: 's UNKNOWN\n' }],
  ['spinsat f.cnf --timeout 1 > /dev/null', { status: 0, stdout: '' }],
  ['spinsat count f.cnf', { status: 0, stdout: 's UNKNOWN\n' }],
  ['spinsat simulate f.cnf', { status: 0, stdout: 'success rate: 0% (0 of 20 replicas)\n' }],
  ['spinsat f.cnf --proof absent.lrat', { status: 10, stdout: 's SATISFIABLE\n' }],
])('an example without an outcome fails: %s', (line, result) => {
  expect(() => expectOutcome(line, { stderr: '', ...result }, path(''))).toThrow();
});

test('the count that the manual shows is the one printed', () => {
  const [, shown] = /```text\n(.*?)```/s.exec(textOf('docs/counting.md'));
  expect(spinsat(['count', 'examples/bicycle.cnf']).stdout).toContain(shown);
});

test('every link of the manual leads to a file, and to a heading in it', () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the help of every command has an example, with flags that the command has', () => {
  const commandsOf = (...args) =>
    [
      ...spinsat([...args, '--help'])
        .stdout.split('Commands:')[1]
        .split('\n\n')[0]
        .matchAll(/^ {2}(?!help)([a-z-]+)/gm),
    ].map(([, name]) => [...args, name]);
  const commands = [...commandsOf().filter(([name]) => name !== 'generate'), ...commandsOf('generate')];
  expect(commands.length).toBeGreaterThan(15);
  for (const command of commands) {
    const [help, examples = ''] = spinsat([...command, '--help']).stdout.split(/^Examples?:$/m);
    expect(examples, command.join(' ')).toMatch(/^ {2}spinsat /m);
    for (const flag of examples.match(/ --[a-z-]+/g) ?? []) expect(help).toContain(flag);
  }
});

test("the README's picture is what the command draws today", { tags: 'slow' }, () => {
  const command = 'simulate examples/random-3sat.cnf --heuristic tmb,brw --figure energy --trace-points 50 --plot';
  expect(spinsat([...command.split(' '), path('energy.svg')]).status).toBe(0);
  expect(textOf(path('energy.svg')) === textOf('docs/energy.svg'), `run "spinsat ${command} docs/energy.svg"`).toBe(
    true,
  );
});
