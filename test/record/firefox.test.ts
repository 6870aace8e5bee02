/** The core cases on a stock Firefox. `scripts/check-recording.mjs` installs a Playwright that can drive it. */
import { describe, expect, test } from 'vitest';
import { readFrames } from '../support/media';
import { actionCases } from './support/actions';
import { pageOf, projectOf, recordedCases } from './support/cases';
import { GREEN, RED } from './support/film';

const executablePath = process.env.TEST_FIREFOX;
/** As in docs/recording.md, which gives the reason for each. */
const firefoxUserPrefs = { 'layout.spellcheckDefault': 0, 'browser.sessionhistory.max_total_viewers': 0 };
const use = {
  browserName: 'firefox',
  channel: 'moz-firefox',
  launchOptions: { executablePath, firefoxUserPrefs },
};
const BUTTON = `<button class=red style="display: block; width: 40px; height: 40px; border: 0" onclick="this.className = 'green'"></button>`;
const gap = (height: number) => `<div style="height: ${height}px">Text</div>`;

describe.skipIf(!executablePath)('on Firefox', () => {
  const filmed = recordedCases({ use, pages: { '/green': pageOf('<div class="box green"></div>') } });
  actionCases(filmed);

  // Playwright centres each target in this browser, also one that is in view.
  filmed(
    'the cursor meets a target that the click scrolls away from its place',
    {
      html: gap(240) + BUTTON + gap(900),
      body: `await page.click('button'); expect(await page.evaluate('scrollY')).toBe(110);`,
    },
    (film) => {
      const [click] = film.actions;
      expect(film.outline).toEqual(['navigate', 'navigation', 'scroll', 'click', 'result']);
      expect(click.point).toEqual({ x: 20, y: 150 });
      expect(film.find(film.before(click), RED)).toEqual(click.target);
      expect(film.find(film.last, GREEN)).toEqual(click.target);
    },
  );

  filmed(
    'an assertion waits for its result, and scrolls to it on camera alone',
    {
      html: `<button onclick="setTimeout(() => p.hidden = false, 600)">Go</button>${gap(900)}<p id=p class=green hidden>Saved</p>`,
      body: `await page.click('button'); await expect(page.getByText('Saved')).toBeVisible();
        expect(await page.evaluate('scrollY')).toBe(0);`,
    },
    (film) => {
      expect(film.of('assertion')).toHaveLength(1);
      expect(film.shows(GREEN)).toBe(true);
    },
  );
});

test.skipIf(!executablePath)(
  'on Firefox, a passing test gets a video and a failing one keeps its error',
  async () => {
    const html = gap(400) + BUTTON + gap(400);
    const project = await projectOf([
      ['passes', { html, body: `await page.click('button');` }],
      [
        'fails',
        { html, body: `await expect(page.locator('button')).toHaveClass('green', { timeout: 500 });` },
      ],
    ]);
    const options = { resolution: '400x300', frame: false, zoom: false };
    const run = await project.run({ use, options }).finally(project.close);
    expect(
      run.tests.map(({ status }) => status),
      run.output,
    ).toEqual(['passed', 'failed']);
    expect(run.test('fails').errors).toMatchObject([
      { message: expect.stringMatching(/toHaveClass.*"red"/s) },
    ]);
    const frames = readFrames(run.video('passes').path);
    const colorsIn = (frame) => [RED, GREEN].filter((color) => frame.findColor(color, 40));
    expect(colorsIn(frames[0])).toEqual([]);
    expect(frames.map(colorsIn)).toContainEqual([RED]);
    expect(colorsIn(frames.at(-1))).toEqual([GREEN]);
  },
);
