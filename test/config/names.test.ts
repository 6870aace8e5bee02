/** The first Screenwright's option names, and names that are no option. */
import { expect, test } from 'vitest';
import { loadConfig } from '../../src/config/load';
import { resolveRecording } from '../../src/config/recording';
import { scratchDir } from '../support/scratch';

const dir = scratchDir();
const load = (reporter: object, flags = {}) => loadConfig({ dir, reporter, flags });
const BOTH_VOICES = { piperVoice: 'en_GB-alba-medium', openaiVoice: 'nova', openaiTtsInstructions: 'Calm.' };

test.each([
  [{ resolution: { width: 800, height: 600 } }, { resolution: '800x600' }],
  [{ resolution: { width: 800, height: 600 }, preset: 'tiktok' }, { resolution: '800x600' }],
  [BOTH_VOICES, { voice: { engine: 'piper', name: 'en_GB-alba-medium' } }],
  [
    { ...BOTH_VOICES, ttsProvider: 'openai' },
    { voice: { engine: 'openai', name: 'nova', instructions: 'Calm.' } },
  ],
  [{ ttsProvider: 'openai', openaiTtsInstructions: '' }, { voice: { engine: 'openai', name: 'alloy' } }],
  [{ ttsProvider: 'piper', openaiVoice: 'nova' }, { voice: { engine: 'piper' } }],
  [{ openaiVoice: 'nova' }, { voice: { engine: 'openai', name: 'nova' } }],
  [
    { branding: { brandColor: '#102030', textColor: '#FFF', fontFamily: 'Lato' } },
    { brand: { color: '#102030', textColor: '#FFF', font: 'Lato' } },
  ],
  [
    { branding: { brandColor: '#111', textColor: '#222' }, brand: { color: '#333' } },
    { brand: { color: '#333', textColor: '#222' } },
  ],
  [{ ...BOTH_VOICES, voice: { speed: 1.5 } }, { voice: { name: 'en_GB-alba-medium', speed: 1.5 } }],
  [{ ...BOTH_VOICES, voice: { engine: 'flite' } }, { voice: { engine: 'flite', name: 'rms' } }],
  [{ ...BOTH_VOICES, voice: false }, { voice: false }],
])('%j is translated', (written, options) => {
  expect(load(written).options).toMatchObject(options);
});

test('an older name in a higher source beats a current name in a lower one', () => {
  const { options } = load({ brand: { color: '#111', theme: 'dark' } }, { branding: { brandColor: '#222' } });
  expect(options.brand).toMatchObject({ color: '#222', theme: 'dark' });
});

test.each([
  [{ ttsProvider: 'opnai' }, /ttsProvider must be "piper" or "openai".*Did you mean "openai"/],
  [{ branding: { brandColor: 'teal' } }, 'branding.brandColor must be a hex colour'],
  [{ resolution: { width: 801, height: 600 } }, 'even numbers'],
  [{ resolution: { width: 800 } }, 'resolution.height must be a number'],
  [{ timezoneId: 'Mars/Olympus' }, 'timezoneId must be a time zone'],
])('%j is refused under the name that was written', (written, message) => {
  expect(() => load(written)).toThrow(message);
});

test.each([
  [{ fsp: 30 }, 'fsp', 'Did you mean "fps"?'],
  [{ piperVoise: 'a' }, 'piperVoise', 'Did you mean "piperVoice"?'],
  [{ voiceover: false }, 'voiceover', 'Did you mean "voice"?'],
  [{ branding: { brandColour: '#fff' } }, 'branding.brandColour', 'Did you mean "brandColor"?'],
  [{ resolution: { widht: 64, height: 64 } }, 'resolution.widht', 'Did you mean "width"?'],
  [{ voice: { engine: 'flite', sped: 1 } }, 'voice.sped', 'Did you mean "speed"?'],
  [{ brand: { background: { gradiant: [] } } }, 'brand.background.gradiant', 'Did you mean "gradient"?'],
  [
    { outputs: [{ name: 'a', cursor: { riple: true } }] },
    'outputs[0].cursor.riple',
    'Did you mean "ripple"?',
  ],
  [{ banana: 1 }, 'banana', 'See docs/options.md.'],
  [{ frame: { banana: 1 } }, 'frame.banana', 'See docs/options.md.'],
])('%j names the nearest option, or the manual', (written, name, advice) => {
  const line = `  ${name} is not an option here. ${advice}`;
  const linesOf = (read: () => unknown) => {
    try {
      return read();
    } catch (error) {
      return (error as Error).message.split('\n');
    }
  };
  expect(linesOf(() => load(written))).toContain(line);
  expect(linesOf(() => load({}, written))).toContain(line);
  if (name !== 'piperVoise')
    expect(linesOf(() => resolveRecording(load({}), {}, written as never, 'demo'))).toContain(line);
});

test('a run option in test.use is sent to where it belongs', () => {
  expect(() => resolveRecording(load({}), {}, { locale: 'de' } as never, 'demo')).toThrow(
    'Set it for the whole run',
  );
});
