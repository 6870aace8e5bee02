/** Edits a speech model as it is loaded, so that it is deterministic and outputs each phoneme's duration. */
import { type Field, field, readFields } from './protobuf';

// Field numbers, from onnx.proto.
export const MODEL = { graph: 7 };
export const GRAPH = { node: 1, name: 2, initializer: 5, input: 11, output: 12 };
export const NODE = { input: 1, output: 2, operator: 4 };
export const TENSOR = { dimension: 1, type: 2, name: 8, data: 9, externalData: 13, location: 14 };
export const VALUE_NAME = 1;
export const FLOAT = 1;
const INT64 = 7;

/** A prime, so that the noise never lines up with a row of the tensor that it fills. */
const NOISE_LENGTH = 65_521;

export function node(operator: string, inputs: string[], output: string): Uint8Array {
  const names = inputs.map((input) => field(NODE.input, input));
  return field(GRAPH.node, [...names, field(NODE.output, output), field(NODE.operator, operator)]);
}

export function constant(
  name: string,
  values: Float32Array | BigInt64Array,
  dimensions: number[] = [],
): Uint8Array {
  return field(GRAPH.initializer, [
    ...dimensions.map((size) => field(TENSOR.dimension, size)),
    field(TENSOR.type, values instanceof Float32Array ? FLOAT : INT64),
    field(TENSOR.name, name),
    field(TENSOR.data, [new Uint8Array(values.buffer)]),
  ]);
}

function noiseConstants(): Uint8Array[] {
  let state = 1;
  // Twelve uniform numbers add up to very nearly a standard normal one, with exact arithmetic alone.
  const noise = Float32Array.from({ length: NOISE_LENGTH }, () => {
    let sum = -6;
    for (let draw = 0; draw < 12; draw++) {
      state = (state * 48_271) % 2_147_483_647;
      sum += state / 2_147_483_647;
    }
    return sum;
  });
  const integers = [0, 1, NOISE_LENGTH].map((value) =>
    constant(`noise:${value}`, BigInt64Array.of(BigInt(value))),
  );
  return [constant('noise', noise, [NOISE_LENGTH]), ...integers];
}

/** Nodes that fill a tensor of the shape of `like` from the fixed noise. */
function fixedNoise(like: string, output: string): Uint8Array[] {
  const step = (name: string) => `${output}:${name}`;
  return [
    node('Size', [like], step('size')),
    node('Range', ['noise:0', step('size'), 'noise:1'], step('range')),
    node('Mod', [step('range'), `noise:${NOISE_LENGTH}`], step('index')),
    node('Gather', ['noise', step('index')], step('flat')),
    node('Shape', [like], step('shape')),
    node('Reshape', [step('flat'), step('shape')], output),
  ];
}

function describe({ number, content }: Field): { operator: string; input: string; output: string } {
  const parts = number === GRAPH.node ? readFields(content) : [];
  const text = (wanted: number) =>
    Buffer.from(parts.find((part) => part.number === wanted)?.content ?? []).toString();
  return { operator: text(NODE.operator), input: text(NODE.input), output: text(NODE.output) };
}

/**
 * These models sound best with random noise but take no seed, so the noise is replaced with a fixed table.
 * `durations` names the new output: that of the graph's only `durationOperator`, if it has just one.
 */
export function prepareModel(
  original: Uint8Array,
  durationOperator: string,
): { model: Uint8Array; durations?: string } {
  const fields = readFields(original);
  const graph = readFields(fields.find(({ number }) => number === MODEL.graph)?.content ?? new Uint8Array());
  const entries = graph.map((entry) => ({ raw: entry.raw, ...describe(entry) }));
  const isNoise = ({ operator }: { operator: string }) => operator === 'RandomNormalLike';
  const parts = entries.flatMap((entry) =>
    isNoise(entry) ? fixedNoise(entry.input, entry.output) : [entry.raw],
  );
  if (entries.some(isNoise)) parts.push(...noiseConstants());

  const candidates = entries.filter(({ operator }) => operator === durationOperator);
  const durations = candidates.length === 1 ? 'phoneme:durations' : undefined;
  if (durations) {
    parts.push(node('Identity', [candidates[0]?.output as string], durations));
    parts.push(field(GRAPH.output, [field(VALUE_NAME, durations)]));
  }
  const others = fields.filter(({ number }) => number !== MODEL.graph).map(({ raw }) => raw);
  return { model: Buffer.concat([...others, field(MODEL.graph, parts)]), durations };
}
