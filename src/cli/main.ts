#!/usr/bin/env node
import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { messageOf, SpinsatError } from '../base/errors.js';
import { addCheckCommand } from './check.js';
import { addDevicesCommand } from './devices.js';
import { printError } from './output.js';
import { addSimulateCommand } from './simulate.js';
import { addSolveCommand } from './solve.js';

function describeFailure(error: unknown): string {
  if (error instanceof SpinsatError) return error.message;
  if (error instanceof RangeError) return `out of memory or past a size limit: ${error.message}`;
  return `internal error: ${messageOf(error)}`;
}

async function main(): Promise<void> {
  const program = new Command('spinsat')
    .description(manifest.description)
    .version(manifest.version)
    .configureOutput({ outputError: (text) => printError(text.replace(/^error: /, '').trimEnd()) })
    .showHelpAfterError('(--help lists the arguments and options)')
    .addHelpText(
      'after',
      '\nExample:\n  spinsat problem.cnf\n\n"spinsat solve --help" lists the options of a command.',
    );
  for (const add of [addSolveCommand, addCheckCommand, addSimulateCommand, addDevicesCommand]) add(program);
  if (process.argv.length <= 2) program.help({ error: true });
  try {
    await program.parseAsync();
  } catch (error) {
    process.exitCode = 1;
    printError(describeFailure(error));
  }
  // All output is written. A read that is still pending, as on an input pipe that stays open, must not hold the exit.
  process.exit();
}

void main();
