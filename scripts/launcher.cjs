#!/usr/bin/env node
// This file becomes dist/cli.cjs. It starts the command from cached V8 bytecode, because compiling the command takes a
// third of a short run.
//
// V8 cannot be trusted to refuse bytecode that does not fit: it compares only the length of the source, and one
// release of Node 20 accepts another's bytecode and then crashes (nodejs/node#62781). A cache file therefore holds
//
//   bytecode | a byte for its answers | description of the Node executable and its flags | source of the command
//
// and is used only if the last two are, byte for byte, those of this run. They come last so that a file that was cut
// short fails the comparison too. A run that finds no such file writes one, so the start is fast again
// after an upgrade of Node. Each chunk that the command loads later, such as a reader, has a cache file of its own.
//
// The bytecode has only the functions that have run, and finding a model uses others than a refutation does. So the
// first run with each kind of answer adds its functions to the file.

const fs = require('node:fs');
const { basename, dirname, isAbsolute, join, sep } = require('node:path');
const { Script } = require('node:vm');

/** A first argument with a dot or a slash is a file, and `solve` is the default command. It has a bundle of its own. */
const BUNDLE = /^(solve$|(?!-).*[./\\])/.test(process.argv[2] ?? '') ? 'solve' : 'command';
const COMMAND = `${BUNDLE}.cjs`;
/** A script uses other functions than clauses do, so it has caches of its own. */
const CACHE_PREFIX = process.argv.some((word) => word.includes('.smt2')) ? 'smt-' : '';
/** A run that exits with one of these has done its work, and so has compiled the functions that the next one needs. */
const ANSWERED = BUNDLE === 'solve' ? [10, 20] : [0, 10, 20];

/** The version of a cache file's layout. */
const LAYOUT = 2;

/** @typedef {{ files: string[], runtime: Buffer, source: Buffer }} Cache */
/** @typedef {{ file: string, bytecode: Buffer, answers: number }} Stored `answers` has a bit for each of ANSWERED. */

/** The caches lie beside the command, or in the user's cache folder if the package is read-only. */
function findCaches() {
  const { version, versions, platform, arch, execArgv, execPath, env } = process;
  const size = fs.statSync(execPath, { throwIfNoEntry: false })?.size;
  if (size === undefined || env.NODE_DISABLE_COMPILE_CACHE) return undefined;
  const userCache = env.XDG_CACHE_HOME || env.LOCALAPPDATA || (env.HOME && join(env.HOME, '.cache'));
  const folders = [`${__dirname}${sep}bytecode`];
  if (userCache && isAbsolute(userCache)) folders.push(`${userCache}${sep}spinsat`);
  const runtime = Buffer.from(
    JSON.stringify([LAYOUT, versions, platform, arch, size, execArgv, env.NODE_OPTIONS ?? '']),
  );
  return (/** @type {string} */ name, /** @type {Buffer} */ source) => ({
    files: folders.map((folder) => `${folder}${sep}${name}-node-${version}-${platform}-${arch}`),
    runtime,
    source,
  });
}
const cacheFor = findCaches();

/** @param {Cache} cache @returns {Stored | undefined} */
function readBytecode({ files, runtime, source }) {
  for (const file of files) {
    try {
      // Under sudo, the cache folder may be another user's, whose code must not run.
      if (file !== files[0] && process.geteuid && fs.statSync(file).uid !== process.geteuid()) continue;
      const content = fs.readFileSync(file);
      const rest = content.subarray(0, -source.length);
      const end = rest.length - runtime.length - 1;
      if (content.subarray(rest.length).equals(source) && rest.subarray(end + 1).equals(runtime))
        return { file, bytecode: rest.subarray(0, end), answers: rest[end] };
    } catch {
      // A cache that is absent or unreadable only costs time.
    }
  }
  return undefined;
}

/**
 * Many runs may do this at once, so the file is renamed into place.
 * @param {Cache} cache @param {Script} script @param {number} answers
 */
function saveBytecode({ files, runtime, source }, script, answers) {
  for (const file of files) {
    const draft = `${file}.${Math.random().toString(36).slice(2)}`;
    try {
      fs.mkdirSync(dirname(file), { recursive: true });
      fs.writeFileSync(draft, '', { flag: 'wx' });
      const content = Buffer.concat([script.createCachedData(), Buffer.of(answers), runtime, source]);
      fs.writeFileSync(draft, content, { flush: true });
      fs.renameSync(draft, file);
      return;
    } catch {
      // The answer has been printed, and a read-only or full disk must not turn it into an error.
      if (fs.existsSync(draft)) fs.unlinkSync(draft);
    }
  }
}

/** @type {{ cache: Cache, script: Script, stored: Stored | undefined }[]} */
const used = [];
process.on('exit', (code) => {
  if (!ANSWERED.includes(code)) return;
  const answer = 1 << ANSWERED.indexOf(code);
  for (const { cache, script, stored } of used) {
    if (!stored) saveBytecode(cache, script, answer);
    // A copy in a later folder would never be read, so a file that cannot be replaced stays as it is.
    else if (!(stored.answers & answer))
      saveBytecode({ ...cache, files: [stored.file] }, script, stored.answers | answer);
  }
});

const Module = /** @type {typeof import('node:module')} */ (module.constructor);
// A script from cached bytecode cannot use import(), so the command calls this function in its place. A chunk that
// has an import() is left to Node.
const importModule = (/** @type {string} */ name) => import(name);
const requireAny = Object.assign(
  (/** @type {string} */ name) => (/^\.\/[^/]+\.cjs$/.test(name) ? load(name) : require(name)),
  require,
);

/** Runs a file of this folder once, and returns its exports. @param {string} name */
function load(name) {
  const filename = join(__dirname, name);
  const known = require.cache[filename];
  if (known) return known.exports;
  const source = fs.readFileSync(filename);
  const isChunk = name !== COMMAND;
  if (isChunk && source.includes('import(')) return require(filename);
  const cache = cacheFor?.(CACHE_PREFIX + basename(name, '.cjs'), source);
  const stored = cache && readBytecode(cache);
  // The build has made the command ASCII, which is much faster to decode than UTF-8.
  const text = source.toString(isChunk ? 'utf8' : 'latin1');
  const wrapped = `(function(exports, require, module, __filename, __dirname, importModule) {${text}\n})`;
  const script = new Script(wrapped, { filename, cachedData: stored?.bytecode });
  if (cache) used.push({ cache, script, stored });
  const loaded = Object.assign(new Module(filename), { filename, loaded: true });
  require.cache[filename] = loaded;
  try {
    script.runInThisContext()(loaded.exports, requireAny, loaded, filename, __dirname, importModule);
  } catch (error) {
    delete require.cache[filename];
    throw error;
  }
  return loaded.exports;
}

load(COMMAND);
