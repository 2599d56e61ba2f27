// Runs the examples of the manual and of the help texts as they stand. A block marked `text` is no example.

import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { until } from './support/sweeps.js';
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

async function runCommand(line, cwd, context) {
  if (/^spinsat lab *(#|$)/.test(line)) {
    const { child, output } = startSpinsat(['lab']);
    await until(() => output.stdout.includes('http://127.0.0.1')).finally(() => child.kill());
    return;
  }
  for (const program of line.match(/\b(cadical|minisat)\b/g) ?? []) skipWithout(context, program);
  const { status, stderr } = run('sh', ['-c', `spinsat() { "${process.execPath}" "${CLI}" "$@"; }; ${line}`], { cwd });
  expect([0, 10, 20], `${line}\n${stderr}`).toContain(status);
}

/** A program must print what its comments say. A default export is a heuristic. */
function runProgram(code, cwd) {
  writeFileSync(join(cwd, 'example.mjs'), code);
  const args = code.includes('export default')
    ? [CLI, 'simulate', 'examples/bicycle.cnf', '--heuristic', './example.mjs']
    : ['example.mjs'];
  const { status, stdout, stderr } = run(process.execPath, args, { cwd });
  expect(status, code + stderr).toBe(0);
  for (const [, printed] of code.matchAll(/console\.log.*; \/\/ (.*)/g)) expect(stdout.split('\n')).toContain(printed);
}

test.for(PAGES.filter((page) => blocksOf(page).some(([, kind, text]) => kind !== 'sh' || /^spinsat /m.test(text))))(
  'the examples of %s run',
  async (page, context) => {
    const cwd = folderFor(page);
    for (const [, kind, text] of blocksOf(page)) {
      if (kind === 'js') runProgram(text, cwd);
      else if (kind === 'yaml') writeFileSync(join(cwd, 'plan.yaml'), text);
      else for (const line of text.match(/^spinsat .*/gm) ?? []) await runCommand(line, cwd, context);
    }
  },
);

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
