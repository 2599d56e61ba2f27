import type { Command } from 'commander';
import { SpinsatError } from '../base/errors.js';
import { isStandardInput, openInput } from '../node/input.js';
import { readDimacs } from '../node/read-dimacs.js';
import { type CheckResult, checkCertificate } from '../proof/check/certificate.js';
import { addCommonFlags, type CommonFlags, FORMULA_HELP } from './flags.js';
import { print, printJson } from './output.js';
import { Session } from './session.js';

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description("check an LRAT proof or a solver's v lines")
    .argument('<file>', FORMULA_HELP)
    .argument('<certificate>', 'text LRAT or solver output, plain or packed; - is standard input')
    .addHelpText('after', '\nExit code: 0 verified, 1 not verified or error.')
    .addHelpText('after', '\nExample:\n  spinsat check problem.cnf problem.lrat')
    .action(checkFiles);
  addCommonFlags(command);
}

async function checkFiles(file: string, certificate: string, { relaxed, json }: CommonFlags): Promise<void> {
  if (isStandardInput(file) && isStandardInput(certificate)) {
    throw new SpinsatError('the formula and the certificate cannot both come from standard input');
  }
  const session = new Session('checking');
  const { signal, warn: onWarning } = session;
  const found = await session.run(async () => {
    const { name, chunks } = openInput(certificate, signal);
    return checkCertificate(await readDimacs(file, { relaxed, signal, onWarning }), chunks, name, signal);
  });
  const result: CheckResult = found ?? { verified: false, reason: session.ending };
  if (json) printJson(result);
  else if (!result.verified) print(`s NOT VERIFIED\nc ${result.reason}\n`);
  else
    print(
      `c the ${result.kind} shows that the formula is ${result.kind === 'proof' ? 'un' : ''}satisfiable\ns VERIFIED\n`,
    );
  process.exitCode = result.verified ? 0 : 1;
}
