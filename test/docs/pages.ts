/** The manual's pages, split into samples and prose. */
import fs from 'node:fs';
import path from 'node:path';
import { repoRoot } from '../support/scratch';

const FENCE = /^```(\w*)\n([\s\S]*?)^```$/gm;

export const topics = fs
  .readdirSync(path.join(repoRoot, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

export const pages = ['README.md', 'examples/README.md', 'assets/skill.md', ...topics].map((file) => {
  const text = fs.readFileSync(path.join(repoRoot, file), 'utf8').replaceAll('\r\n', '\n');
  return { file, text, prose: text.replace(FENCE, '') };
});

export const samples = pages.flatMap(({ file, text }) =>
  [...text.matchAll(FENCE)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    file,
    place: `${file}:${text.slice(0, index).split('\n').length}`,
  })),
);

export const samplesIn = (language: string) => samples.filter((sample) => sample.language === language);

/** The file that a sample says it is, in a comment on its first line. */
export const fileNamedBy = (code: string) => /^\/\/ ([\w./-]+\.ts)\b/.exec(code)?.[1];
