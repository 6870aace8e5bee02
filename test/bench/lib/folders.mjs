/** Where the benchmark keeps its files. `work` is emptied at each start; the rest is kept. */
import fs from 'node:fs';
import path from 'node:path';
import { inProject } from '../../../scripts/lib/project.mjs';

export const benchDir = (...segments) => path.join(inProject('.tmp/bench'), ...segments);
export const toolsDir = (...segments) => benchDir('tools', ...segments);
export const workDir = (...segments) => benchDir('work', ...segments);

export const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));
export const remove = (file) => fs.rmSync(file, { recursive: true, force: true });

export function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

export function emptyFolder(dir) {
  remove(dir);
  fs.mkdirSync(dir, { recursive: true });
  return dir;
}

export function link(target, file) {
  remove(file);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.symlinkSync(target, file);
}

/** Empties Screenwright's cache, but for the named folders and the downloaded voices. */
export function clearCache(...kept) {
  for (const name of fs.readdirSync(benchDir('cache')))
    if (!['voices', ...kept].includes(name)) remove(benchDir('cache', name));
}
