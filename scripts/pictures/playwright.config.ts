/** One project for each take that the pictures need beside the example's. */
import path from 'node:path';
import { defineConfig } from '@playwright/test';
import demo from '../../playwright.config';

const root = path.resolve(__dirname, '../..');
const short = (name: string, use = {}) => ({ name, grep: new RegExp(`@${name}`), use });

export default defineConfig({
  ...demo,
  testDir: __dirname,
  webServer: { ...demo.webServer, cwd: root },
  projects: [
    { name: 'tutorial', testDir: path.join(root, '.tmp/pictures') },
    { name: 'readme', testMatch: 'readme.spec.ts' },
    short('phone', { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true }),
    short('card'),
    short('before'),
    short('after'),
  ],
});
