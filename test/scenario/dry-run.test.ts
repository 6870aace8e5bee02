/** `validate` refuses what a run would refuse for its form, and nothing that would run. */
import path from 'node:path';
import { expect, test } from 'vitest';
import { repoRoot, scratchDir, writeFiles } from '../support/scratch';
import { built } from './read';

const { validateScenario, scenariosAt } = built('scenario/formats');

async function errorsAt(file: string): Promise<string[]> {
  return (await validateScenario(file))
    .filter(({ severity }) => severity === 'error')
    .map(({ code, line, message, suggestion = '' }) => `${code} ${line}: ${message} ${suggestion}`);
}

function errorsIn(name: string, text: string) {
  const dir = scratchDir();
  writeFiles(dir, { [name]: text, 'empty.mp3': '' });
  return errorsAt(path.join(dir, name));
}

const script = (body: string) => `export default async function (sw) {\n${body}\n}`;

test.each([
  [script("await sw.scene('');"), /INVALID_VALUE 2: sw.scene: the title must be/],
  [script('await sw.scene(name, { slide: { durtion: 1 } });'), /UNKNOWN_KEY.*slide.durtion.*mean "duration"/],
  [script('await sw.click(button, { naration: line });'), /UNKNOWN_KEY.*Did you mean "narration"/],
  [script("await sw.highlight('a', { banana: 1 });"), /UNKNOWN_KEY.*See docs\/specs.md/],
  [script("await sw.clik('a');"), /UNKNOWN_STEP.*Did you mean "click"/],
  [script("if (x) await sw.wait('2s');"), /the time must be a number/],
  [script('await sw.hold(-1);'), /the time must be a number/],
  [script("await sw.fill('a', 5);"), /the value must be a string/],
  [script("await sw.narrate('');"), /the narration must be/],
  [script("await sw.transition({ type: 'spin' });"), /type must be one of/],
  [script("await sw.still('a');\nawait sw.still('a');"), /INVALID_VALUE 3: sw.still/],
  [script("await sw.code([{ opne: 'a.ts' }]);"), /Did you mean "open"/],
  [script('const mode = 0755;'), /SYNTAX_ERROR/],
  [script('const tag = <b />;'), /SYNTAX_ERROR/],
  [`import './absent.js';${script('')}`, /MISSING_FILE 1: The module ".\/absent.js"/],
  ['export default async function* (sw) {}', /MISSING_DEFAULT_EXPORT/],
])('the script %j is refused', async (text, error) => {
  expect(await errorsIn('a.js', text)).toEqual([expect.stringMatching(error)]);
});

test('a script may end on a blank card, and compute whatever it likes', async () => {
  const body = `
    await sw.scene(title, details); await sw.scene('A', { ...details }); await sw.scene('', { slide });
    await sw.scene('B', { description, slide: { duration, narrate } });
    await sw.narrate(line, async () => { await sw.fill(field, value, { zoom, delay, laterOption: 1 }); });
    await sw.narrate({ text, spoken, audio }); await sw.wait(ms, options); await sw.hold(...times);
    await sw.scroll(where, { easing }); await sw.zoom(where, { level }); await sw.mask(field);
    await sw.clip('written-by-the-script.png'); await sw.still(name, { target }); await sw.click(a, options);
    if (dark) await sw.still('a'); else await sw.still('a');
    await sw.code([{ open: name }]); await sw.code([{ type: 'a' }]);
    await sw.transition({ type }); await sw.scene('', { slide: { brandColor: '#000', narrate: true } });`;
  expect(await errorsIn('a.js', script(body))).toEqual([]);
});

test.each([
  ['- scene: ""', /INVALID_VALUE 1: scene must not be empty/],
  ['- code: [{ type: a }]', /needs a file to type in/],
  ['- code: [{ open: a }]\n- code: [{ focus: b }]', /INVALID_VALUE 2: .*an open file/],
  ['- code: [{ open: a }]\n  theme: drak', /no theme "drak"/],
  ['- click: a\n  narration: { text: a, audio: empty.mp3 }', /empty.mp3 is empty/],
  ['- scroll: 1e10', /the position must be/],
  ['outputs: [{ name: a }, { name: A }]\nsteps: [hold: 1]', /two outputs are named/],
  ['options: { brand: { logo: no.png } }\nsteps: [hold: 1]', /MISSING_FILE.*no.png/],
  ['use: { timezoneId: Berlin }\nsteps: [hold: 1]', /must be a time zone/],
  ['- click: { role: button, nmae: a }', /UNKNOWN_KEY.*Did you mean "name"\?$/],
  ['- click: { lable: a }', /UNKNOWN_KEY.*Did you mean "label"\?$/],
  ['- code: [{ opne: a }]', /UNKNOWN_KEY.*Did you mean "open"\?$/],
  ['- click: a\n  banana: 1', /UNKNOWN_KEY.*See docs\/scenarios.md.$/],
  ['- banana: 1', /UNKNOWN_STEP.*See docs\/scenarios.md.$/],
])('the YAML %j is refused', async (text, error) => {
  expect(await errorsIn('a.yaml', text)).toContainEqual(expect.stringMatching(error));
});

test('sound YAML passes, with a blank card and the steps that use the page itself', async () => {
  const steps = `[goto: /, { fill: a, value: { env: HOME } }, { fill: a, value: 12 }, page: 2, dialog: accept, mask: a,
    assertVisible: a, assertHidden: a, scroll: a, { upload: a, files: empty.mp3 }, { scene: "", slide: true }]`;
  expect(await errorsIn('a.yaml', steps)).toEqual([]);
  for (const file of scenariosAt(path.join(repoRoot, 'scenarios'))) expect(await errorsAt(file)).toEqual([]);
});
