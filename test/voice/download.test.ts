import { createHash } from 'node:crypto';
import fs from 'node:fs';
import type http from 'node:http';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { kokoroFiles } from '../../src/voice/engines/kokoro';
import { fetchVoice, voiceState } from '../../src/voice/setup';
import { writeFiles } from '../support/scratch';
import { startProxy } from './proxy';
import { contextFor, filesUnder, hire, serve, voiceOf } from './support';
import { piperConfig, piperModel } from './toy-models';

afterEach(() => vi.unstubAllEnvs());

const NAME = 'en_US-toy-low';
const MODEL_PATH = `/rhasspy/piper-voices/resolve/main/en/en_US/toy/low/${NAME}.onnx`;
const voice = voiceOf({ name: NAME });
const digest = (algorithm: string, data: string | Buffer) => createHash(algorithm).update(data).digest('hex');
const whole = (response) => response.writeHead(200, { 'content-length': piperModel.length }).end(piperModel);
const half = (response, then?) =>
  response.writeHead(200, { 'content-length': piperModel.length }).write(piperModel.subarray(0, 200), then);

/** A hub that redirects to a store, as the real one does. The store gives these answers in turn, then the last for ever. */
async function hub(...answers: ((response: http.ServerResponse) => unknown)[]) {
  const seen = { tokens: [] as unknown[], storeTokens: [] as unknown[] };
  const store = await serve({
    '/blob': (request, response) => {
      seen.storeTokens.push(request.headers.authorization);
      (answers[seen.storeTokens.length - 1] ?? answers.at(-1))(response);
    },
  });
  const config = piperConfig();
  const server = await serve({
    [`${MODEL_PATH}.json`]: (_, response) =>
      response
        .writeHead(200, { etag: `"${digest('sha1', `blob ${Buffer.byteLength(config)}\0${config}`)}"` })
        .end(config),
    [MODEL_PATH]: (request, response) => {
      seen.tokens.push(request.headers.authorization);
      response
        .writeHead(302, {
          location: `${store.url}/blob`,
          'x-linked-etag': `"${digest('sha256', piperModel)}"`,
        })
        .end();
    },
  });
  for (const name of [
    'http_proxy',
    'https_proxy',
    'all_proxy',
    'no_proxy',
    'HF_TOKEN',
    'HF_HUB_OFFLINE',
    'SCREENWRIGHT_OFFLINE',
  ])
    for (const spelling of [name, name.toUpperCase()]) vi.stubEnv(spelling, undefined);
  vi.stubEnv('HF_ENDPOINT', `${server.url}/`);
  return { ...seen, ports: [server.port, store.port] };
}

test('a stock voice is fetched once, with progress, and again only when its copy is damaged', async () => {
  const { tokens, storeTokens } = await hub(whole);
  vi.stubEnv('HF_TOKEN', 'hf_test');
  vi.stubEnv('HF_HUB_DOWNLOAD_TIMEOUT', '1500000000');
  const onDownload = vi.fn();
  const context = await contextFor({ onDownload });
  expect(await voiceState(voice, context)).toMatchObject({ name: `piper:${NAME}`, state: 'absent' });

  const narrator = await hire({ name: NAME }, context);
  expect((await narrator.say('See me.')).words[1].endMs).toBe(400);
  expect(onDownload).toHaveBeenLastCalledWith({
    name: `${NAME}.onnx`,
    receivedBytes: piperModel.length,
    totalBytes: piperModel.length,
  });
  await fetchVoice(voice, context);
  expect(await voiceState(voice, context)).toEqual({ name: `piper:${NAME}`, state: 'ready' });
  expect({ tokens, storeTokens }).toEqual({ tokens: ['Bearer hf_test'], storeTokens: [undefined] });

  const copy = path.join(context.cacheDir, 'voices', `${NAME}.onnx`);
  fs.truncateSync(copy, 100);
  expect((await voiceState(voice, context)).problem).toContain('no good copy');
  await Promise.all([fetchVoice(voice, context), fetchVoice(voice, context)]);
  expect(fs.readFileSync(copy).equals(piperModel)).toBe(true);
  expect(filesUnder(context.cacheDir).join()).not.toContain('.part');
});

const FAULTS = {
  'the download broke off': (response) => half(response, () => response.destroy()),
  'other side closed': (response) => response.destroy(),
  'its checksum is wrong': (response) => response.end('something else'),
  'the server answered 503': (response) => response.writeHead(503).end(),
};

test.each(Object.entries(FAULTS))('a download is tried again when %s', async (_, fault) => {
  const { tokens } = await hub(fault, whole);
  const context = await contextFor();
  await fetchVoice(voice, context);
  expect([tokens.length, (await voiceState(voice, context)).state]).toEqual([2, 'ready']);
});

test.each([
  ['its checksum is wrong', FAULTS['its checksum is wrong']],
  ['Timeout Error', () => {}],
  [
    'a web page instead',
    (response) => response.writeHead(200, { 'content-type': 'text/html' }).end('Sign in'),
  ],
  ['there is no such file', (response) => response.writeHead(404).end()],
])('a named voice fails with "%s", and keeps no model', async (reason, fault) => {
  await hub(fault);
  if (reason === 'Timeout Error') vi.stubEnv('HF_HUB_DOWNLOAD_TIMEOUT', '2');
  const context = await contextFor();
  await expect(hire({ name: NAME }, context)).rejects.toThrow(new RegExp(`${reason}.*save that file as`));
  expect(filesUnder(context.cacheDir).filter((name) => /\.(onnx|part)$/.test(name))).toEqual([]);
});

const limited =
  (headers: object, status = 429) =>
  (response) =>
    response.writeHead(status, headers).end();

test('a rate limit is waited out, with a notice that names HF_TOKEN', async () => {
  const { tokens } = await hub(
    limited({ ratelimit: '"resolvers";r=0;t=1' }),
    limited({ 'retry-after': '1' }),
    limited({ 'retry-after': '0' }),
    whole,
  );
  const notices: string[] = [];
  const context = await contextFor({ onDownload: ({ notice }) => notice && notices.push(notice) });
  const start = performance.now();
  await fetchVoice(voice, context);
  expect(performance.now() - start).toBeGreaterThan(2900);
  expect(notices).toEqual(Array(3).fill(expect.stringMatching(/^Waiting 1 s .*rate limit.*Set HF_TOKEN/)));
  expect([tokens.length, (await voiceState(voice, context)).state]).toEqual([4, 'ready']);
});

test.each([
  [limited({ ratelimit: '"api";r=9;t=290, "resolvers";r=0;t=55' }), 'Waiting 55 s'],
  [limited({ ratelimit: '"resolvers";r=0;t=300', 'retry-after': '20' }), 'Waiting 300 s'],
  [limited({ 'retry-after': '40' }, 503), 'Waiting 40 s'],
  [limited({ 'retry-after': 'soon' }), 'Waiting 1 s'],
])("the wait is the hub's, and an abort ends it (%#)", async (answer, message) => {
  await hub(answer);
  const stop = new AbortController();
  const onDownload = ({ notice }) => notice && setTimeout(() => stop.abort(new Error(notice)), 10);
  await expect(fetchVoice(voice, await contextFor({ signal: stop.signal, onDownload }))).rejects.toThrow(
    message,
  );
});

test('a rate limit that outlasts the bound fails at once', async () => {
  const { tokens } = await hub(limited({ 'retry-after': new Date(Date.now() + 3_600_000).toUTCString() }));
  await expect(fetchVoice(voice, await contextFor())).rejects.toThrow(/rate limit.*6 minutes.*Set HF_TOKEN/);
  expect(tokens).toHaveLength(1);
});

test('an abort in mid-download leaves no partial file', async () => {
  await hub(half);
  const stop = new AbortController();
  const onDownload = ({ name }) => name.endsWith('.onnx') && stop.abort(new Error('Stopped'));
  const context = await contextFor({ signal: stop.signal, onDownload });
  await expect(fetchVoice(voice, context)).rejects.toThrow(/^Stopped$/);
  expect(filesUnder(context.cacheDir).filter((name) => /\.(onnx|part)$/.test(name))).toEqual([]);
});

test('only the unnamed default falls back to the embedded voice', async () => {
  await hub(whole);
  const narrator = await hire(true);
  expect(narrator.name).toBe('flite:rms');
  expect(narrator.warnings).toEqual([expect.stringMatching(/embedded voice speaks.*ljspeech.*no such file/)]);
  expect((await narrator.say('Hello there.')).durationMs).toBeGreaterThan(400);
  await expect(hire({ name: 'en_US-ljspeech-medium' })).rejects.toThrow('Could not fetch');
  await expect(hire({ engine: 'kokoro' })).rejects.toThrow('Could not fetch');
  await expect(fetchVoice(voiceOf(true), await contextFor())).rejects.toThrow('Could not fetch');
});

test('a voice that an installed kokoro-js carries is not fetched', async () => {
  const context = await contextFor();
  const [, ...besideVoice] = kokoroFiles('af_heart', context);
  writeFiles(context.rootDir, {
    'node_modules/kokoro-js/package.json': '{}',
    'node_modules/kokoro-js/voices/af_heart.bin': '',
  });
  expect(kokoroFiles('af_heart', context)).toEqual(besideVoice);
  expect(() => kokoroFiles('af_none', context)).toThrow('Kokoro has no voice af_none');
});

test.each(['SCREENWRIGHT_OFFLINE', 'HF_HUB_OFFLINE'])(
  '%s forbids the download, and a copy saved by hand serves',
  async (name) => {
    const { tokens } = await hub(whole);
    vi.stubEnv(name, '1');
    const context = await contextFor();
    await expect(fetchVoice(voice, context)).rejects.toThrow(`${name} is set`);
    expect((await voiceState(voice, context)).problem).toContain(`unset ${name}`);
    writeFiles(path.join(context.cacheDir, 'voices'), {
      [`${NAME}.onnx`]: piperModel,
      [`${NAME}.onnx.json`]: piperConfig(),
    });
    expect((await voiceState(voice, context)).state).toBe('ready');
    expect((await voiceState({ ...voice, speaker: 9 }, context)).state).toBe('broken');
    expect(tokens).toEqual([]);
  },
);

test('a cache that cannot be written, or a wrong endpoint, names its cure', async () => {
  await hub(whole);
  const context = await contextFor();
  writeFiles(context.rootDir, { cache: 'a file' });
  await expect(fetchVoice(voice, context)).rejects.toThrow('Set SCREENWRIGHT_CACHE_DIR');
  vi.stubEnv('HF_ENDPOINT', 'mirror');
  await expect(fetchVoice(voice, context)).rejects.toThrow('HF_ENDPOINT must be an http or https address');
});

test.each(['HTTP_PROXY', 'all_proxy'])(
  'downloads go through %s, unless NO_PROXY names the host',
  async (variable) => {
    const { ports } = await hub(whole);
    const { address, tunnels } = await startProxy(ports);
    vi.stubEnv(variable, address);

    await fetchVoice(voice, await contextFor());
    expect(new Set(tunnels.splice(0).map(({ port }) => port))).toEqual(new Set(ports));
    vi.stubEnv('NO_PROXY', '127.0.0.1');
    await fetchVoice(voice, await contextFor());
    expect(tunnels).toEqual([]);
  },
);
