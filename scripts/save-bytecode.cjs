// Runs the command with these arguments, and saves the bytecode of all that the run needed.

const { writeFileSync } = require('node:fs');
const { launch, bytecode } = require(`${process.cwd()}/dist/cli.cjs`);

const script = launch();
process.on('exit', () => {
  writeFileSync(bytecode, script.createCachedData());
  process.exitCode = 0;
});
