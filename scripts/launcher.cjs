#!/usr/bin/env node
// Becomes dist/cli.cjs. It starts the command from the bytecode that the build saved, as compiling takes a quarter of a
// short run. V8 refuses the bytecode of another version or other flags, and then compiles as usual.

const { existsSync, readFileSync } = require('node:fs');
const { Module } = require('node:module');
const { Script } = require('node:vm');

const command = require.resolve('./command.cjs');
const bytecode = `${command}.bytecode`;

function launch() {
  // A script from saved bytecode cannot use import(), so the build calls this in its place.
  /** @param {string} name */
  const importModule = (name) => import(name);
  const source = `(function(exports, require, module, __filename, __dirname, importModule) {${readFileSync(command, 'utf8')}\n})`;
  const script = new Script(source, {
    filename: command,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
  // The parts that are loaded later require this one.
  const loaded = Object.assign(new Module(command), { filename: command, loaded: true });
  require.cache[command] = loaded;
  script.runInThisContext()(loaded.exports, require, loaded, command, __dirname, importModule);
  return script;
}

if (require.main === module) launch();
else module.exports = { launch, bytecode };
