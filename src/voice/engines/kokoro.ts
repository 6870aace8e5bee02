import { existsSync } from 'node:fs';
import path from 'node:path';
import type { VoiceOf } from '../../config/voice';
import type { VoiceEngine } from '../../config/voice-engine';
import { findPackage } from '../../util/find-package';
import type { VoiceContext } from '../context';
import { hashFile } from '../digest';
import { fetchFile } from '../download';
import type { HubFile } from '../hub';
import { ESPEAK_PACKAGE, localEngine, packageVersion } from './local';
import { findRuntime } from './runtime';

/** Each line that is being spoken holds its own copy of the model, about 1.3 GB with the runtime. */
const MAX_LINES = 2;

const hubFile = (file: string, sha256?: string): HubFile => ({
  repository: 'onnx-community/Kokoro-82M-v1.0-ONNX',
  revision: '1939ad2a8e416c0acfeecc08a694d14ef25f2231',
  path: file,
  name: `kokoro-${path.basename(file)}`,
  sha256,
});

const TOKENIZER = hubFile(
  'tokenizer.json',
  '77a02c8e164413299b4b4c403b14f8e0e1c1b727db4d46a09d6327b861060a34',
);
const MODEL = hubFile('onnx/model.onnx', '8fbea51ea711f2af382e88c833d9e288c6dc82ce5e98421ea61c058ce21a34cb');
const hubStyleFile = (name: string): HubFile => hubFile(`voices/${name}.bin`);

/** `kokoro-js` carries the voices. Its code is not used: it gives no word times, and differs between processors. */
function installedStyle(name: string, { rootDir }: VoiceContext): string | undefined {
  const installed = findPackage('kokoro-js', rootDir);
  if (!installed) return undefined;
  const dir = path.join(installed, 'voices');
  const file = path.join(dir, `${name}.bin`);
  if (!existsSync(file)) throw new Error(`Kokoro has no voice ${name}. Its voices are the files in ${dir}.`);
  return file;
}

export const kokoroFiles = (name: string, context: VoiceContext): HubFile[] => [
  ...(installedStyle(name, context) ? [] : [hubStyleFile(name)]),
  TOKENIZER,
  MODEL,
];

export async function kokoroEngine(
  { name, runtime: kind }: VoiceOf<'kokoro'>,
  context: VoiceContext,
): Promise<VoiceEngine> {
  const { cacheKey: runtimeKey, concurrency, native } = findRuntime(kind, context, MAX_LINES);
  // The small file comes first, so that a wrong name costs no large download.
  const styleFile = installedStyle(name, context) ?? (await fetchFile(hubStyleFile(name), context)).file;
  const tokenizer = await fetchFile(TOKENIZER, context);
  const model = await fetchFile(MODEL, context);
  const language = name.startsWith('b') ? 'en-GB' : 'en-US';
  const cacheKey = [
    model.digest,
    await hashFile(styleFile),
    packageVersion(ESPEAK_PACKAGE),
    runtimeKey,
  ].join();
  return localEngine(
    { name: `kokoro:${name}`, cacheKey, language, concurrency },
    { kind: 'kokoro', modelFile: model.file, tokenizerFile: tokenizer.file, styleFile, language, native },
  );
}
