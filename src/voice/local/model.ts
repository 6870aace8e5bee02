/** Runs a speech model: in WebAssembly, whose arithmetic is the same on every processor, or on the faster native runtime. */
import fs from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import v8 from 'node:v8';
import type * as Onnx from 'onnxruntime-common';
import { collectGarbage } from '../../util/collect-garbage';
import { packageFile } from '../../util/package-file';
import { decodeInWindows } from './decoder';
import { prepareModel } from './graph';
import { splitAtDecoder, WEIGHTS_FILE, withoutWeights } from './model-parts';

export interface NativeRuntime {
  /** The folder of `onnxruntime-node`. */
  dir: string;
  threads: number;
}

/** Plain values, because each runtime takes only the tensors of its own copy of `onnxruntime-common`. */
interface Input {
  type: 'int64' | 'float32';
  values: number[];
  shape: number[];
}

export type Inputs = Record<string, Input>;

export interface Model {
  /** Inputs that the model does not have are left out. `lengths` holds the number of samples for each input id, if the model reports it. */
  run(inputs: Inputs): Promise<{ samples: Float32Array; lengths?: number[] }>;
}

interface LoadedRuntime {
  onnx: typeof Onnx;
  options: Onnx.InferenceSession.SessionOptions;
}

export const integers = (values: number[], shape = [values.length]): Input => ({
  type: 'int64',
  values,
  shape,
});
export const floats = (values: number[], shape = [values.length]): Input => ({
  type: 'float32',
  values,
  shape,
});

async function loadWasm(): Promise<LoadedRuntime> {
  const file = (name: string) => packageFile('dist', 'onnxruntime', name);
  const onnx: typeof Onnx = require(file('ort.node.min.js'));
  // By default V8 spends more time optimising the runtime's loading code than the speech takes.
  v8.setFlagsFromString('--wasm-tiering-budget=1000000000');
  // The samples change with the number of threads.
  onnx.env.wasm.numThreads = 1;
  // The runtime is given its files, so that it makes no path out of a URL.
  onnx.env.wasm.wasmPaths = { mjs: pathToFileURL(file('ort-wasm-simd-threaded.mjs')).href };
  onnx.env.wasm.wasmBinary = await fs.readFile(file('ort-wasm-simd-threaded.wasm'));
  // The sequential mode plans the reuse of buffers in quadratic time, which doubles the load and changes no sample.
  return { onnx, options: { executionMode: 'parallel' } };
}

function loadNative({ dir, threads }: NativeRuntime): LoadedRuntime {
  try {
    // As above, the parallel mode loads faster. With one thread between operators, they still run in turn.
    const options = { executionMode: 'parallel', interOpNumThreads: 1, intraOpNumThreads: threads } as const;
    return { onnx: require(dir), options };
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    throw new Error(
      `onnxruntime-node in ${dir} does not load on ${process.platform} ${process.arch} (${cause}). Install it again, or set voice.runtime to "wasm".`,
    );
  }
}

interface Sessions {
  main: Onnx.InferenceSession;
  /** Where the model was split: the part that makes samples of `main`'s output `frames`. */
  decoder?: { session: Onnx.InferenceSession; frames: string };
  durations?: string;
}

async function createSessions(
  { onnx, options }: LoadedRuntime,
  file: string,
  durationOperator: string,
  isNative: boolean,
): Promise<Sessions> {
  const bytes = await fs.readFile(file);
  const { model, durations } = prepareModel(isNative ? bytes : withoutWeights(bytes), durationOperator);
  // The native runtime takes no weights from memory, and its samples may change with the length of a window.
  const weights = isNative ? {} : { externalData: [{ path: WEIGHTS_FILE, data: bytes }] };
  const parts = isNative ? undefined : splitAtDecoder(model);
  const create = (part: Uint8Array) =>
    onnx.InferenceSession.create(part, { logSeverityLevel: 4, ...options, ...weights });
  return {
    main: await create(parts?.encoder ?? model),
    decoder: parts && { session: await create(parts.decoder), frames: parts.frames },
    durations,
  };
}

function readSamples(
  session: Onnx.InferenceSession,
  outputs: Onnx.InferenceSession.ReturnType,
): Float32Array {
  return outputs[session.outputNames[0] as string]?.data as Float32Array;
}

function decode(
  onnx: typeof Onnx,
  { session, frames }: NonNullable<Sessions['decoder']>,
  outputs: Onnx.InferenceSession.ReturnType,
): Promise<Float32Array> {
  const feeds = Object.fromEntries(session.inputNames.map((name) => [name, outputs[name] as Onnx.Tensor]));
  const { data, dims } = outputs[frames] as Onnx.Tensor;
  return decodeInWindows(data as Float32Array, dims.at(-1) as number, async (window, frameCount) => {
    const tensor = new onnx.Tensor('float32', window, [...dims.slice(0, -1), frameCount]);
    return readSamples(session, await session.run({ ...feeds, [frames]: tensor }));
  });
}

export async function loadModel(
  file: string,
  durationOperator: string,
  native?: NativeRuntime,
): Promise<Model> {
  const runtime = native ? loadNative(native) : await loadWasm();
  const { onnx } = runtime;
  const { main, decoder, durations } = await createSessions(runtime, file, durationOperator, Boolean(native));
  // The runtime has its own copy of the file.
  collectGarbage();
  return {
    async run(inputs) {
      const feeds = Object.entries(inputs)
        .filter(([name]) => main.inputNames.includes(name))
        .map(([name, { type, values, shape }]) => [name, new onnx.Tensor(type, values, shape)]);
      const outputs = await main.run(Object.fromEntries(feeds));
      const samples = decoder ? await decode(onnx, decoder, outputs) : readSamples(main, outputs);
      if (!durations) return { samples };
      const frames = Array.from(outputs[durations]?.data as Float32Array, Number);
      const hop = samples.length / frames.reduce((sum, count) => sum + count, 0);
      return { samples, lengths: frames.map((count) => count * hop) };
    },
  };
}
