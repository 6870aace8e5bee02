import { expect } from 'vitest';
import { hashBlob } from '../../src/take/archive';
import { recordedCases } from './support/cases';
import { GREEN, RED } from './support/film';

const files = { 'media/intro é.mp4': 'a clip', 'line.wav': 'a line', 'music.mp3': 'a tune', 'empty.png': '' };
const idOf = (name: keyof typeof files) => hashBlob(Buffer.from(files[name]));
const filmed = recordedCases({ files, pages: { '/other': '<input>' } });
const BUTTON = `<button class="box red" onclick="this.className = 'box green'"></button>`;

filmed(
  'narration lies round its action and that result',
  {
    html: BUTTON,
    body: `await sw.scene('One', 'About one');
      await sw.click('button', { narration: { text: 'v2', spoken: 'version two' }, zoom: 2 });
      await sw.caption('<b>Done</b>');
      await sw.narrate({ text: 'Alone', audio: 'line.wav' });
      expect(await sw.narrate('Over', async () => { await page.hover('button'); return 5; })).toBe(5);`,
  },
  (film) => {
    expect(film.events.slice(3)).toMatchObject([
      { type: 'scene', title: 'One', description: 'About one' },
      { type: 'narration', text: 'v2', spoken: 'version two', over: true },
      { kind: 'click', zoom: 2 },
      { cause: 'result' },
      { type: 'narration-end' },
      { type: 'caption', text: '<b>Done</b>' },
      { type: 'narration', text: 'Alone', audio: idOf('line.wav') },
      { type: 'narration', text: 'Over', over: true },
      { kind: 'hover' },
      { type: 'narration-end' },
    ]);
    expect(film.of('narration')[1].over).toBeUndefined();
  },
);

filmed(
  'a line about a passing state is spoken over that state',
  {
    html: `<button class="box blue" onclick="this.className = 'box red'; setTimeout(() => this.className = 'box green', 700)"></button>`,
    body: `await sw.click('button'); await expect(page.locator('.red')).toBeVisible();
      await sw.narrate('Saving'); await expect(page.locator('.green')).toBeVisible();`,
  },
  (film) => {
    expect(film.find(film.before(film.of('narration')[0]), RED)).toBeDefined();
    expect(film.find(film.last, GREEN)).toBeDefined();
  },
);

filmed(
  'slides, transitions and clips need no page',
  {
    body: `await sw.clip('media/intro é.mp4', { narration: 'Welcome', duration: 900 });
      await sw.transition({ type: 'cube', duration: 400 });
      await sw.scene('Title', { description: 'More', slide: { duration: 1500, brandColor: '#123', textColor: 'white', fontFamily: 'Inter', titleFontSize: 60, narrate: true } });
      await sw.transition();
      await sw.scene('End', { slide: true });`,
  },
  (film) => {
    expect(film.events).toEqual([
      { type: 'narration', text: 'Welcome', over: true },
      { type: 'clip', media: idOf('media/intro é.mp4'), durationMs: 900 },
      { type: 'narration-end' },
      { type: 'transition', style: 'cube', durationMs: 400 },
      { type: 'narration', text: 'Title. More', over: true },
      {
        type: 'scene',
        title: 'Title',
        description: 'More',
        slide: {
          durationMs: 1500,
          brandColor: '#123',
          textColor: 'white',
          fontFamily: 'Inter',
          titleFontSize: 60,
        },
      },
      { type: 'narration-end' },
      { type: 'transition', style: 'fade' },
      { type: 'scene', title: 'End', slide: {} },
    ]);
  },
);

filmed(
  'zoom and highlight find their element where it comes to rest',
  {
    html: `Text<button class="box red" style="transition: left 200ms" onclick="this.style.left = '200px'"></button>`,
    body: `await page.click('button');
      await sw.zoom('button', { level: 3 });
      await sw.highlight(page.getByRole('button'), { label: 'Here', style: 'outline', duration: 800 });
      await sw.zoom('out');`,
  },
  (film) => {
    const box = { x: 200, y: 100, width: 40, height: 40 };
    expect(film.events.slice(-3)).toMatchObject([
      { type: 'zoom', to: box, level: 3, lines: [{ x: 0 }] },
      { type: 'highlight', target: box, label: 'Here', style: 'outline', durationMs: 800 },
      { type: 'zoom', to: 'out' },
    ]);
  },
);

filmed(
  'every action does its job',
  {
    html: `<input id=t value=old><input id=d type=date><textarea id=a></textarea><input id=c type=checkbox checked><select id=s><option>x<option>y</select>
      <p id=p draggable=true ondblclick="this.title = 'twice'">p<p id=z ondragover="return false" ondrop="this.title = 'dropped'">z`,
    body: `await sw.fill('#t', 'né 👍'); await sw.press('Backspace'); await sw.fill('#d', '2030-05-06'); await sw.fill('#a', '1\\n2');
      await sw.check('#c', { checked: false }); await sw.select('#s', 'y'); await sw.dblclick('#p'); await sw.drag('#p', '#z');
      expect(await page.evaluate(() => [t.value, d.value, a.value, c.checked, s.value, p.title, z.title]))
        .toEqual(['né ', '2030-05-06', '1\\n2', false, 'y', 'twice', 'dropped']);
      const other = await context.newPage();
      sw.page = other;
      await sw.navigate('/other'); await sw.fill('input', 'x'); await other.close();
      expect(sw.page).toBe(page);`,
  },
  (film) =>
    expect(film.actions.map(({ kind }) => kind).join(' ')).toBe(
      'fill press fill fill check select dblclick drag fill',
    ),
);

filmed(
  'steps are kept with their depth',
  {
    html: BUTTON,
    body: `await test.step('Buy', async () => { await test.step('Pay', () => page.click('button')); }); await test.step('Leave', () => page.hover('button'));`,
  },
  (film) => {
    expect(film.outline.slice(2)).toEqual(['step', 'step', 'click', 'result', 'step', 'hover']);
    expect(film.of('step').map(({ title, depth }) => `${depth} ${title}`)).toEqual([
      '0 Buy',
      '1 Pay',
      '0 Leave',
    ]);
  },
);

filmed(
  "a test's own options travel in its take",
  {
    html: BUTTON,
    beside: `test.use({ screenwright: { fps: 60, cursor: false, sound: { music: { file: 'music.mp3' } }, mask: ['#private'] } });`,
    body: '',
  },
  ({ take }) => {
    expect(take.fps).toBe(60);
    expect(take.options).toEqual({
      fps: 60,
      cursor: false,
      sound: { music: { file: `${idOf('music.mp3')}.mp3` } },
    });
  },
);

filmed(
  'a wrong argument is refused with its rule',
  {
    html: BUTTON,
    body: `for (const [call, message] of [
        [() => sw.hold(-1), 'sw.hold: the time must be a number of milliseconds from 0 to 3,600,000, but is -1.'],
        [() => sw.wait(NaN), 'sw.wait: the time must be'],
        [() => sw.narrate(''), 'the narration must be a text'],
        [() => sw.narrate({ text: 'a', audio: 'gone.wav' }), 'gone.wav is missing'],
        [() => sw.clip('empty.png'), 'empty.png is empty or not a file'],
        [() => sw.clip('media'), 'media is empty or not a file'],
        [() => sw.transition({ type: 'spin' }), "type must be one of 'fade', 'wipe'"],
        [() => sw.scene('a', { slide: { colour: 'red' } }), 'slide.colour is not an option here. See docs/specs.md.'],
        [() => sw.click('button', { zoom: 20 }), 'zoom must be a number from 1 to 8'],
        [() => sw.click(undefined), 'the target must be a selector or a locator'],
        [() => sw.scroll('top', { easing: 'bounce' }), "easing must be one of 'linear'"],
        [() => sw.fill('button', 5), 'the value must be a string'],
        [() => sw.offCamera(), 'the argument must be a function'],
      ]) await expect(call()).rejects.toThrow(message);`,
  },
  (film) => expect(film.outline).toEqual(['navigate', 'navigation']),
);
