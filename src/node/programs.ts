import { fs, paths } from './builtins.js';

function isProgram(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.X_OK);
    return fs.statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The absolute path of a program on PATH, or in `folder` if its name has a slash. */
export function findProgram(name: string, folder: string): string | undefined {
  const places = name.includes('/') ? [folder] : (process.env.PATH ?? '').split(paths.delimiter).filter(Boolean);
  return places.map((place) => paths.resolve(place, name)).find(isProgram);
}
