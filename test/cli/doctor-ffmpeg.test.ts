import { expect, test } from 'vitest';
import { Ffmpeg } from '../../src/media/ffmpeg';
import { fakeFfmpeg } from '../compose/render';
import { ffmpegPath } from '../support/media';
import { cliProject } from './packed';

test.each([
  ['configuration: --enable-gpl --enable-version3 --enable-nonfree', /^nonfree.*may not be redistributed/],
  ['configuration: --enable-gpl --enable-version3\r', /^GPL-3\.0/],
  ['configuration: --enable-gpl --disable-nonfree', /^GPL-2\.0/],
  ['configuration: --enable-version3', /^LGPL-3\.0/],
  ['configuration:', /^LGPL-2\.1/],
  ['', /^unknown$/],
])('the licence of a build with %j', (line, licence) => {
  expect(new Ffmpeg('ffmpeg', `ffmpeg version 6.0\n${line}\nlibavutil 58`).licence).toMatch(licence);
});

test('doctor says where its ffmpeg came from, and under which licence', async () => {
  const nonfree = fakeFfmpeg(
    `console.log('ffmpeg version 4.4\\nconfiguration: --enable-gpl --enable-nonfree');`,
  );
  const project = cliProject();
  const found = async (env = {}) => {
    const { stdout } = await project.run(['doctor', '--json'], {
      SCREENWRIGHT_BROWSER: 'none',
      SCREENWRIGHT_FFMPEG: undefined,
      ...env,
    });
    return JSON.parse(stdout).checks.find(({ name }) => name === 'ffmpeg').detail;
  };
  expect(await found({ PATH: '' })).toMatch(
    /from the package (ffmpeg-static|@ffmpeg-installer\/ffmpeg)\. Licence: \w/,
  );
  project.write({ 'screenwright.config.json': JSON.stringify({ ffmpeg: nonfree }) });
  expect(await found()).toMatch(
    /^4\.4 .*from the option ffmpeg in .*screenwright\.config\.json\. Licence: nonfree/,
  );
  expect(await found({ SCREENWRIGHT_FFMPEG: ffmpegPath() })).toContain(
    'from the variable SCREENWRIGHT_FFMPEG.',
  );
});
