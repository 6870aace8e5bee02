/** Plans a video's guide, gets its pictures from the cache or draws them, and writes its two pages. */
import fs from 'node:fs';
import path from 'node:path';
import { SCALE, ShotDrawer } from '../../guide/draw';
import { type Figure, type Guide, type GuidePicture, listFigures, type Translate } from '../../guide/guide';
import { guideHtml } from '../../guide/html';
import { guideMarkdown } from '../../guide/markdown';
import { planGuide } from '../../guide/plan';
import { withAutoNarration } from '../../labels/auto-narration';
import type { VideoFacts } from '../../report/manifest';
import { createTranslator } from '../../subtitles/translate';
import { readTranslations } from '../../subtitles/translations';
import type { TakeFile } from '../../take/reader';
import type { Size } from '../../util/geometry';
import { imageSize } from '../../util/image-size';
import { slugify } from '../../util/text/slug';
import { codeHash, hashFile, hashOf } from '../cache/cache-keys';
import type { Resources } from '../shared-resources';
import type { DocumentSource, Documents } from './documents';
import type { VideoPlan } from './plan-videos';

const SLUG_BYTES = 40;

function translatorFor({ options: { translations: file }, language }: VideoPlan): Translate {
  if (!file) return (text) => text;
  return createTranslator(readTranslations(fs.readFileSync(file), file).translations, language).text;
}

/** The translation's language, or else the voice's. */
function languageOf({ language, options: { voice } }: VideoPlan, facts: VideoFacts): string {
  const stated = voice && 'language' in voice ? voice.language : undefined;
  return language ?? stated ?? /^piper:([a-z]{2,3})_/.exec(facts.voice ?? '')?.[1] ?? 'en';
}

/** A picture is named by its own words and bytes, so that no other step can rename it. */
async function drawPictures(
  { cache, tempFolder, signal }: Resources,
  guide: Guide,
  drawer: ShotDrawer,
  folder: string,
): Promise<Map<Figure, GuidePicture>> {
  const pictures = new Map<Figure, GuidePicture>();
  const dir = tempFolder.folder('guide');
  const temporary = path.join(dir, 'picture');
  try {
    for (const figure of listFigures(guide)) {
      signal.throwIfAborted();
      if (!figure.shot) continue;
      const key = hashOf(codeHash(), 'guide', drawer.describe(figure.shot));
      if (!(await cache.restore(key, temporary))) {
        fs.writeFileSync(temporary, await drawer.draw(figure.shot));
        await cache.keep(key, temporary);
      }
      const png = fs.readFileSync(temporary);
      const { width, height } = imageSize(png) as Size;
      const file = `${folder}/${slugify(figure.slug, SLUG_BYTES) || 'step'}-${hashFile(temporary).slice(0, 8)}.png`;
      pictures.set(figure, { file, png, width: width / SCALE, height: height / SCALE });
    }
    return pictures;
  } finally {
    drawer.close();
    tempFolder.release(dir);
  }
}

export async function makeGuide(
  resources: Resources,
  { take, blob }: TakeFile,
  { plan, facts, stem }: DocumentSource,
): Promise<Documents> {
  const { brand, format, autoNarration } = plan.options;
  const translate = translatorFor(plan);
  // Automatic lines repeat the guide's own sentences, so they help only where they are translated.
  const narrated =
    autoNarration && plan.language ? withAutoNarration(take, (text) => translate(text) !== text) : take;
  const guide = planGuide(narrated, translate);
  const pictures = await drawPictures(
    resources,
    guide,
    new ShotDrawer(take, blob, brand.color),
    `${stem}.guide`,
  );
  const language = languageOf(plan, facts);
  const video = { file: `${stem}.${format}`, actions: facts.actions };
  const pages = { markdown: `${stem}.guide.md`, html: `${stem}.guide.html` };
  const pngs = new Map([...pictures.values()].map(({ file, png }) => [file, png]));
  return {
    fields: { guide: pages, guidePictures: [...pngs.keys()] },
    files: [
      ...[...pngs].map(([name, content]) => ({ name, content })),
      { name: pages.markdown, content: guideMarkdown(guide, pictures) },
      { name: pages.html, content: guideHtml(guide, { pictures, brand, language, translate, video }) },
    ],
  };
}
