import fs from 'node:fs';
import { npmScript } from './dependencies.mjs';
import { inProject, runNode } from './project.mjs';

/** Installs packages that only some checks need into a folder under .tmp, and returns its node_modules. */
export function installAside(name, dependencies, { runsScripts = false } = {}) {
  const dir = inProject(`.tmp/${name}`);
  fs.mkdirSync(dir, { recursive: true });
  const allowScripts = Object.fromEntries(Object.keys(dependencies).map((name) => [name, runsScripts]));
  fs.writeFileSync(`${dir}/package.json`, JSON.stringify({ private: true, dependencies, allowScripts }));
  const flags = [`--ignore-scripts=${!runsScripts}`, '--no-audit', '--no-fund'];
  if (runNode(npmScript(), ['install', '--prefix', dir, ...flags]) !== 0)
    throw new Error(`npm could not install ${Object.keys(dependencies).join(', ')} in ${dir}.`);
  return `${dir}/node_modules`;
}
