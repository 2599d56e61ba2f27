import { fs } from './builtins.js';
import { explained } from './system-error.js';

export function makeFolder(folder: string): string {
  try {
    fs.mkdirSync(folder, { recursive: true });
    return folder;
  } catch (error) {
    throw explained(error, `cannot write to the folder ${folder}`);
  }
}
