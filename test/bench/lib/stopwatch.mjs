import fs from 'node:fs';

/** A reporter that notes how long the runner's process lives on after its last test. */
export default class Stopwatch {
  lastEndMs = 0;

  onBegin() {
    process.once('exit', () => {
      const afterTestsMs = performance.now() - this.lastEndMs;
      fs.writeFileSync(process.env.BENCH_TIMES, JSON.stringify({ afterTestsMs }));
    });
  }

  onTestEnd() {
    this.lastEndMs = performance.now();
  }
}
