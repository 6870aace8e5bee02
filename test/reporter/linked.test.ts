/** The package as a workspace or `npm link` gives it: outside `node_modules`, where Playwright transpiles it. */
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { colorDistance } from '../support/frame';
import { framesAt } from '../support/media';
import { createProject } from '../support/project';
import { installedPackage, scratchDir } from '../support/scratch';

const SPEC = `import { test } from 'screenwright';
test('Linked', async ({ page, sw }) => {
  await page.setContent('<body style="background: #0a0"><button>Go</button>');
  await sw.click('button', { narration: 'Go.' });
});`;

test.each(['commonjs', 'module'])('a linked package films a %s project', async (type) => {
  const project = createProject({ 'package.json': JSON.stringify({ type }), 'a.spec.ts': SPEC });
  const copy = scratchDir();
  fs.cpSync(installedPackage, copy, { recursive: true });
  fs.mkdirSync(project.path('node_modules'));
  fs.symlinkSync(copy, project.path('node_modules', 'screenwright'), 'junction');

  const run = await project.run();
  expect(run.exitCode, run.output).toBe(0);
  const [frame] = await framesAt(path.join(project.dir, 'screenwright-report', 'linked.mp4'), [0]);
  expect(colorDistance(frame.pixel(320, 200), [0, 170, 0])).toBeLessThan(12);
});
