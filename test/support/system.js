import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { afterAll } from 'vitest';

export const CLI = resolve('dist/cli.cjs');
export const NO_ADAPTER = { VK_ICD_FILENAMES: '/nonexistent.json' };

/** A folder that is removed after the file's tests. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'spinsat-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    writeFileSync(path(name), content);
    return path(name);
  };
  return { folder, path, write };
}

export function run(command, args, { env, ...options } = {}) {
  const settings = { encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 100_000, killSignal: 'SIGKILL', ...options };
  return spawnSync(command, args, { ...settings, env: { ...process.env, ...env } });
}

export function spinsat(args, options) {
  return run(process.execPath, [CLI, ...args], options);
}

/** Starts the command line. `ended` gives its exit code and output. */
export function startSpinsat(args, options) {
  const child = spawn(process.execPath, [CLI, ...args], options);
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) {
    child[name].on('data', (data) => {
      output[name] += data;
    });
  }
  const ended = new Promise((done) => child.on('close', (status) => done({ status, ...output })));
  return { child, output, ended };
}

export function onPath(program) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);
}

export function skipWithout(context, program) {
  context.skip(!onPath(program), `${program} is not on PATH`);
}

/** The path of public test data beside the checkout. The test is skipped where it is absent. */
export function shared(context, path) {
  const full = resolve('../shared', path);
  context.skip(!existsSync(full), `../shared/${path} is absent`);
  return full;
}

export function readTable(path) {
  const [, ...rows] = readFileSync(path, 'utf8').trim().split('\n');
  return rows.map((row) => row.split('\t'));
}

/** The model in a solver's `v` lines. */
export function modelIn(stdout) {
  const model = [0];
  for (const [, line] of stdout.matchAll(/^v (.*)$/gm)) {
    for (const literal of line.split(' ').map(Number)) model[Math.abs(literal)] = literal > 0 ? 1 : 0;
  }
  return model;
}
