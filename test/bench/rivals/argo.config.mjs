/** Copied beside argo. What is not named here is argo's default. */
import { defineConfig, engines } from '@argo-video/cli';

export default defineConfig({
  baseURL: process.env.BENCH_URL,
  // The model that we use. argo's default is its 8-bit form, which is slower on a processor.
  tts: { engine: engines.kokoro({ dtype: 'fp32' }) },
  video: { width: 1280, height: 720 },
});
