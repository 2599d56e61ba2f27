// As a dependency, gpu.js would make every install of a clone compile its native add-on. The lab and the tests need only
// its JavaScript, so that is fetched into a cache.

import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const CACHE = resolve('node_modules/.cache/spinsat/gpujs');
/** An install from a git URL runs this with the caller's settings, which may be global or a dry run. */
const FLAGS =
  '--global=false --location=project --dry-run=false --omit=optional --ignore-scripts --prefer-offline --no-audit --no-fund';

/** Returns the folder of the package. */
export function provideGpuJs() {
  const folder = `${CACHE}/node_modules/gpu.js`;
  if (!existsSync(`${folder}/package.json`))
    execSync(`npm install gpu.js@2.24.1 --prefix "${CACHE}" ${FLAGS}`, { stdio: ['ignore', 'ignore', 'inherit'] });
  return folder;
}
