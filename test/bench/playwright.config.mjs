import { fileURLToPath } from 'node:url';

export default {
  testDir: fileURLToPath(new URL('specs', import.meta.url)),
  timeout: 240_000,
  expect: { timeout: 20_000 },
  workers: 1,
  use: {
    baseURL: process.env.BENCH_URL,
    viewport: { width: 1280, height: 720 },
    launchOptions: {
      executablePath: process.env.SCREENWRIGHT_BROWSER,
      args: ['--disable-background-networking', '--disable-quic'],
    },
  },
  build: { external: ['**/dist/**'] },
};
