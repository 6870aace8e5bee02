import fs from 'node:fs';
import { expect, test } from 'vitest';
import { createProject } from '../support/project';
import { TINY } from './replay';

/** The test notes its own real time. Playwright leaves out a fixture with a timeout of its own, as the recorder is. */
const SPEC = `
const test = require('screenwright').test.extend({
  slow: [async ({}, use) => { await use(); await new Promise((done) => setTimeout(done, 1000)); }, { timeout: 0 }],
});
test('Typing', async ({ page, sw, slow }) => {
  const startMs = Date.now();
  await page.setContent('<input style="caret-color: transparent">');
  await page.fill('input', 'some words');
  require('node:fs').writeFileSync(__dirname + '/body-ms', String(Date.now() - startMs));
});`;

test('timings hold the real time of the test, and the work on a video that is reused', async () => {
  const project = createProject(
    { 'package.json': '{}', 'a.spec.js': SPEC },
    { options: TINY, use: { viewport: { width: 240, height: 136 } } },
  );
  const startMs = Date.now();
  const direct = await project.run({ args: ['--reporter=blob,screenwright/reporter'] });
  const { recordMs, voiceMs, renderMs } = direct.video().timings;
  expect(recordMs).toBeGreaterThan(Number(fs.readFileSync(project.path('body-ms'), 'utf8')) + 1000);
  expect(renderMs).toBeGreaterThan(0);
  expect(recordMs + voiceMs + renderMs).toBeLessThan(Date.now() - startMs);

  const merged = await project.run({
    command: 'merge-reports',
    args: ['-c', 'playwright.config.js', 'blob-report'],
  });
  expect(merged.video()).toMatchObject({ status: 'cached', timings: { recordMs, voiceMs: 0 } });
  expect(merged.video().timings.renderMs).toBeGreaterThan(0);
});
