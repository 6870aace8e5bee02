import path from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { writeEntry } from '../../src/voice/cache';
import { sha256 } from '../../src/voice/digest';
import { openaiService } from '../../src/voice/engines/openai';
import { findMisreading } from '../../src/voice/engines/transcript';
import { scratchDir } from '../support/scratch';
import { startProxy } from './proxy';
import { realtimeServer, respond, type Script } from './realtime-server';
import { filesUnder, hire, pitchOf, samplesIn, tone, voiceOf } from './support';

const KEY = 'sk-test-0123456789';

beforeEach(() => {
  vi.stubEnv('OPENAI_API_KEY', KEY);
  vi.stubEnv('no_proxy', '127.0.0.1');
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

const says = (transcript: string, ending?: object): Script => ({
  onResponse: (session) => respond(session, transcript, ending),
});
const fails = (error: object): Script =>
  says('', { status: 'failed', status_details: { type: 'failed', error } });
const errs = (error: object): Script => ({ onUpdate: ({ send }) => send({ type: 'error', error }) });

test.each([
  [{}, 'https://api.openai.com/v1/realtime?model=gpt-realtime-2.1-mini'],
  [
    { baseUrl: 'https://eu.api.openai.com/v1/' },
    'https://eu.api.openai.com/v1/realtime?model=gpt-realtime-2.1-mini',
  ],
  [{ model: 'gpt-realtime-2.1' }, 'https://api.openai.com/v1/realtime?model=gpt-realtime-2.1'],
  [{ model: 'gpt-4o-mini-tts' }, 'https://api.openai.com/v1/audio/speech'],
  [{ baseUrl: 'http://127.0.0.1/v1' }, 'http://127.0.0.1/v1/audio/speech'],
  [{ baseUrl: 'http://127.0.0.1/v1', model: 'my-realtime-tts' }, 'http://127.0.0.1/v1/audio/speech'],
])('%j chooses %s', (options, url) => {
  expect(openaiService(voiceOf({ engine: 'openai', ...options })).url).toBe(url);
});

test('a line cached under the earlier default model is used, unless another model is named', async () => {
  // With no key, a line that is missing from the cache fails before any connection is made.
  vi.stubEnv('OPENAI_API_KEY', undefined);
  const cacheDir = scratchDir();
  const settings = { model: 'gpt-4o-mini-tts', voice: 'nova', instructions: 'Calm', response_format: 'wav' };
  const cacheKey = JSON.stringify(['https://api.openai.com/v1/audio/speech', settings]);
  const key = sha256(JSON.stringify(['0.1.0', 'openai:nova', cacheKey, 2, 'Hello']));
  const words = [{ from: 0, to: 5, startMs: 0, endMs: 300 }];
  await writeEntry(path.join(cacheDir, 'speech', key), { samples: tone(300, 48_000), words, warnings: [] });
  const voice = { engine: 'openai', name: 'nova', instructions: 'Calm', speed: 2 };
  const say = async (model?: string) => (await hire({ ...voice, model }, { cacheDir })).say('Hello');
  for (const model of [undefined, 'gpt-4o-mini-tts']) expect((await say(model)).durationMs).toBe(300);
  await expect(say('gpt-realtime-2.1-mini')).rejects.toThrow('needs an API key');
});

test('a line is read in a session of its own, and cached', async () => {
  const { sessions, voice } = await realtimeServer(says('pay five dollars'));
  const narrator = await hire({ ...voice, name: 'marin', instructions: 'Calm', speed: 1.25 });
  const speech = await narrator.say('Pay $5.');
  await narrator.say('Pay $5.');
  expect(sessions).toMatchObject([
    { url: '/v1/realtime?model=gpt-realtime-2.1-mini', headers: { authorization: `Bearer ${KEY}` } },
  ]);
  const output = { format: { type: 'audio/pcm', rate: 24_000 }, voice: 'marin', speed: 1.25 };
  const instructions = expect.stringMatching(/word for word.*Calm$/s);
  const input = [{ type: 'message', role: 'user', content: [{ type: 'input_text', text: 'Pay $5.' }] }];
  expect(sessions[0].events).toEqual([
    {
      type: 'session.update',
      session: { type: 'realtime', instructions, output_modalities: ['audio'], audio: { output } },
    },
    { type: 'response.create', response: { conversation: 'none', input } },
  ]);
  expect(pitchOf(samplesIn(speech.file))).toBeCloseTo(500, -1);
  expect([speech.durationMs, speech.words.length, narrator.warnings]).toEqual([1000, 2, []]);
  await expect.poll(() => sessions[0].socket.destroyed).toBe(true);
});

test('a voice and a speed that the API lacks still work', async () => {
  const { sessions, voice } = await realtimeServer();
  const narrator = await hire({ ...voice, name: 'nova', speed: 3 });
  const { file, durationMs } = await narrator.say('Hello');
  expect(sessions[0].events[0].session.audio.output).toMatchObject({ voice: 'coral', speed: 1.5 });
  expect(narrator.warnings).toEqual([expect.stringContaining('has no voice "nova", so "coral" speaks')]);
  expect(durationMs).toBeCloseTo(500, -2);
  expect(pitchOf(samplesIn(file))).toBeCloseTo(500, -1);
});

test('a long line is cut at sentences', async () => {
  const { sessions, voice } = await realtimeServer();
  const text = 'This is one more sentence. '.repeat(50).trim();
  expect((await (await hire(voice)).say(text)).durationMs).toBe(2000);
  expect(sessions.map(({ events }) => events[1].response.input[0].content[0].text).join(' ')).toBe(text);
});

test('rate limits, server errors, lost connections and misreadings are tried again', async () => {
  const { sessions, voice } = await realtimeServer(
    { onResponse: ({ socket }) => socket.destroy() },
    { refuse: [429, { message: 'Slow down' }, { 'retry-after': '0' }] },
    fails({ type: 'tokens', code: 'rate_limit_exceeded', message: 'Please try again in 5ms.' }),
    says('Sure! Hello'),
    { refuse: [503, { message: 'Busy' }, { 'retry-after-ms': '1' }] },
    {},
  );
  expect((await (await hire(voice)).say('Hello')).durationMs).toBe(1000);
  expect(sessions).toHaveLength(6);
});

test.each<[Script, number, string]>([
  [
    { refuse: [401, { message: `Wrong key ${KEY}.` }] },
    1,
    '401 Wrong key [key]. Check the key in OPENAI_API_KEY.',
  ],
  [{ refuse: [307, { message: 'Moved' }, { location: '/v2/realtime' }] }, 1, '307 Moved'],
  [{ refuse: [429, { message: 'Tomorrow' }, { 'retry-after': '86400' }] }, 1, '429 Tomorrow'],
  [
    errs({ type: 'invalid_request_error', code: 'invalid_api_key', message: 'Wrong key sk-te***89.' }),
    1,
    'Wrong key [key]. (invalid_api_key) Check the key',
  ],
  [errs({ type: 'invalid_request_error', code: null, message: 'No such voice' }), 1, 'No such voice'],
  [fails({ type: 'insufficient_quota', code: 'insufficient_quota' }), 1, 'insufficient_quota'],
  [{ onUpdate: ({ send }) => send('<html>') }, 1, 'Check `voice.baseUrl`'],
  [
    says('Open the settings.'),
    3,
    'after 3 tries: it did not keep to the line "Open the menu.": it said "settings" where the line has "menu". Reword',
  ],
  [
    says('Open', { status: 'incomplete', status_details: { reason: 'content_filter' } }),
    3,
    'stopped before the end of "Open the menu." (content_filter)',
  ],
])(
  'a lasting failure is told without the key, and nothing is cached (%#)',
  async (script, tries, message) => {
    const { sessions, voice } = await realtimeServer(script);
    const narrator = await hire(voice);
    await expect(narrator.say('Open the menu.')).rejects.toThrow(message);
    expect([sessions.length, filesUnder(narrator.at.rootDir)]).toEqual([tries, []]);
  },
);

test('an abort closes the connection', async () => {
  const stop = new AbortController();
  const { sessions, voice } = await realtimeServer({ onResponse: () => stop.abort(new Error('Stopped')) });
  await expect((await hire(voice)).speak({ text: 'Hello' }, stop.signal)).rejects.toThrow('Stopped');
  await expect.poll(() => sessions.map(({ socket }) => socket.destroyed)).toEqual([true]);
});

test('a session that goes silent is given up after two minutes, and tried again', async () => {
  const { sessions, voice } = await realtimeServer({ onResponse: () => vi.advanceTimersByTime(120_000) }, {});
  const narrator = await hire(voice);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  expect((await narrator.say('Hello')).durationMs).toBe(1000);
  expect(sessions).toHaveLength(2);
});

test('a session goes through the proxy', async () => {
  const { port, voice } = await realtimeServer();
  const { address, tunnels } = await startProxy([port]);
  for (const name of ['no_proxy', 'NO_PROXY']) vi.stubEnv(name, undefined);
  vi.stubEnv('http_proxy', address);
  expect((await (await hire(voice)).say('Hello')).durationMs).toBe(1000);
  expect(tunnels).toEqual([{ port, authorization: undefined }]);
});

test.each([
  ['Click “Sign-in”, then wait…', 'click sign in then wait'],
  ["It's the A.P.I key.", 'It’s the API key!'],
  ['The total is $1,240.50.', 'The total is one thousand two hundred and forty dollars and fifty cents.'],
  ['The total is $1,240.50.', 'The total is twelve hundred forty dollars fifty.'],
  ['Add twenty five seats for one hundred five dollars.', 'Add 25 seats for $105.'],
  ['You get a 404 in 2026.', 'You get a four oh four in two thousand and twenty-six.'],
  ['It is due on 2026-03-04.', 'It is due on March 4th, 2026.'],
  ['Save 15% on the 3rd order of 100.', 'Save fifteen percent on the third order of a hundred.'],
  ['Upload 2 GB to v2.4.', 'Upload two gigabytes to version two point four.'],
  ['Write to ana@example.com & wait.', 'Write to ana at example dot com and wait.'],
  ['Open Settings → Billing 🎉', 'Open Settings, Billing.'],
  ['Start at 9:00.', "Start at nine o'clock."],
  ['Zahle 21 € für 5 km.', 'Zahle einundzwanzig Euro für fünf Kilometer.'],
  ['Ajoutez 86 places.', 'Ajoutez quatre-vingt-six places.', 'fr'],
  ['Añade veinte plazas.', 'Añade 20 plazas.', 'es'],
  ['添加25个座位。', '添加二十五个座位', 'zh'],
])('%s may be read as %s', (line, transcript, language?) => {
  expect(findMisreading(line, transcript, language)).toBeUndefined();
});

test.each([
  ['Open the menu.', 'Sure! Open the menu.'],
  ['Open the menu.', 'Open the menu. Anything else?'],
  ['Open the menu.', ''],
  ['Do not delete it.', 'Do delete it.'],
  ['What is 2 + 2?', 'Four.'],
  ['Pay $5.', 'Pay fifty dollars.'],
  ['Pay $5.', 'Pay $6.'],
  ['Pay $5.', 'Pay.'],
  ['Pay $5.', 'Pay five dollars, and thanks for listening.'],
  ['Add the 12 seats.', 'Add the new seats.'],
  ['Wait 1.5 hours.', 'Wait 15 hours.'],
  ['Wait 1.5 hours.', 'Wait fifteen hours.'],
  ['Wait 15 hours.', 'Wait 1.5 hours.'],
  ['Add twenty seats.', 'Add 30 seats.'],
  ['Go to example.com.', 'Go to our website.'],
  ['Öffne das Menü.', 'Open the menu.', 'de'],
  ['Zahle 21 Euro.', 'Zahle 12 Euro.', 'de'],
  ['打开菜单。', '关闭菜单。', 'zh'],
])('%s may not be read as %s', (line, transcript, language?) => {
  expect(findMisreading(line, transcript, language)).toBeDefined();
});
