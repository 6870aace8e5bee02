/** Edits a speech model as it is loaded, so that it needs less memory. Its samples stay the same. */
import { FLOAT, GRAPH, MODEL, NODE, TENSOR, VALUE_NAME } from './graph';
import { type Field, field, readFields } from './protobuf';

// Field numbers, from onnx.proto.
const ENTRY = { key: 1, value: 2 };
const VALUE_TYPE = 2;
const TENSOR_TYPE = 1;
const ELEMENT_TYPE = 1;
const EXTERNAL = 1;

/** The name under which the runtime must be given the model's file. */
export const WEIGHTS_FILE = 'weights';
/** Small tensors include shapes, which the runtime must read before it has the weights. */
const MIN_WEIGHTS_BYTES = 4096;
/** The weights of the first convolution in Piper's decoder. */
const DECODER_START = 'dec.conv_pre.weight';

function texts({ content }: Field, wanted: number): string[] {
  return readFields(content).flatMap((part) =>
    part.number === wanted ? Buffer.from(part.content).toString() : [],
  );
}

function readGraph(model: Uint8Array): { graph: Field[]; withGraph(parts: Uint8Array[]): Uint8Array } {
  const fields = readFields(model);
  const others = fields.filter(({ number }) => number !== MODEL.graph).map(({ raw }) => raw);
  return {
    graph: readFields(fields.find(({ number }) => number === MODEL.graph)?.content ?? new Uint8Array()),
    withGraph: (parts) => Buffer.concat([...others, field(MODEL.graph, parts)]),
  };
}

/** A small model that points into `file` for its weights. The runtime then copies them once, and not three times. */
export function withoutWeights(file: Uint8Array): Uint8Array {
  const { graph, withGraph } = readGraph(file);
  return withGraph(
    graph.map(({ number, raw, content }) => {
      const parts = number === GRAPH.initializer ? readFields(content) : [];
      const data = parts.find((part) => part.number === TENSOR.data);
      if (!data || data.content.length < MIN_WEIGHTS_BYTES) return raw;
      const offset = data.content.byteOffset - file.byteOffset;
      return field(GRAPH.initializer, [
        ...parts.filter((part) => part !== data).map((part) => part.raw),
        ...Object.entries({ location: WEIGHTS_FILE, offset, length: data.content.length }).map(
          ([key, value]) =>
            field(TENSOR.externalData, [field(ENTRY.key, key), field(ENTRY.value, String(value))]),
        ),
        field(TENSOR.location, EXTERNAL),
      ]);
    }),
  );
}

function floatValue(number: number, name: string): Uint8Array {
  const type = field(VALUE_TYPE, [field(TENSOR_TYPE, [field(ELEMENT_TYPE, FLOAT)])]);
  return field(number, [field(VALUE_NAME, name), type]);
}

export interface ModelParts {
  /** Its outputs include every input of the decoder. */
  encoder: Uint8Array;
  decoder: Uint8Array;
  /** The decoder's input that has the frames. A model with several speakers has another, for the speaker. */
  frames: string;
}

/** Splits a Piper model in front of its decoder. Undefined for any other model. */
export function splitAtDecoder(model: Uint8Array): ModelParts | undefined {
  const { graph, withGraph } = readGraph(model);
  const ofKind = (wanted: number) => graph.filter(({ number }) => number === wanted);
  const nodes = ofKind(GRAPH.node).map((entry) => ({
    raw: entry.raw,
    inputs: texts(entry, NODE.input),
    outputs: texts(entry, NODE.output),
    isConstant: texts(entry, NODE.operator)[0] === 'Constant',
  }));
  const [frames] = nodes.find(({ inputs }) => inputs[1] === DECODER_START)?.inputs ?? [];
  if (!frames) return undefined;

  // Nodes are listed in the order in which they can run.
  const decoded = new Set([DECODER_START]);
  const isDecoding = ({ inputs }: { inputs: string[] }) => inputs.some((name) => decoded.has(name));
  for (const node of nodes) if (isDecoding(node)) for (const name of node.outputs) decoded.add(name);
  const [decoding, encoding] = [nodes.filter(isDecoding), nodes.filter((node) => !isDecoding(node))];
  const needed = new Set(decoding.flatMap(({ inputs }) => inputs));
  const feeding = encoding.filter(({ outputs }) => outputs.some((name) => needed.has(name)));
  const passed = feeding.flatMap(({ outputs, isConstant }) => (isConstant ? [] : outputs));

  const buildPart = (own: typeof nodes, values: Uint8Array[]) => {
    const used = new Set(own.flatMap(({ inputs }) => inputs));
    const weights = ofKind(GRAPH.initializer).filter((entry) => used.has(texts(entry, TENSOR.name)[0] ?? ''));
    return withGraph([...[...own, ...weights, ...ofKind(GRAPH.name)].map(({ raw }) => raw), ...values]);
  };
  const listOutputs = (ofDecoder: boolean) =>
    ofKind(GRAPH.output)
      .filter((entry) => decoded.has(texts(entry, VALUE_NAME)[0] ?? '') === ofDecoder)
      .map(({ raw }) => raw);
  return {
    encoder: buildPart(encoding, [
      ...ofKind(GRAPH.input).map(({ raw }) => raw),
      ...listOutputs(false),
      ...passed.map((name) => floatValue(GRAPH.output, name)),
    ]),
    decoder: buildPart(
      [...feeding.filter(({ isConstant }) => isConstant), ...decoding],
      [...passed.map((name) => floatValue(GRAPH.input, name)), ...listOutputs(true)],
    ),
    frames,
  };
}
