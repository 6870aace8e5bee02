/** Plans a take's video as the reporter does, and draws single frames of it with no voice and no encoder. */
import { createCanvas } from '@napi-rs/canvas';
import { Resources } from '../../dist/src/compose/shared-resources.js';
import { makeDocuments } from '../../dist/src/compose/video/make-documents.js';
import { describeVideo, makeEdit, translate } from '../../dist/src/compose/video/make-edit.js';
import { planTake } from '../../dist/src/compose/video/plan-videos.js';
import { loadConfig } from '../../dist/src/config/load.js';
import { createRenderer } from '../../dist/src/render/renderer.js';
import { openTake } from '../../dist/src/take/reader.js';
import { inProject } from '../lib/project.mjs';

/** Calls `use` with the video's edit, facts and drawing functions, and returns its result. */
export async function withVideo(takeFile, options, use) {
  const config = loadConfig({ dir: inProject(), flags: { voice: false, cache: false, ...options } });
  const resources = new Resources(config, new AbortController().signal);
  const source = openTake(takeFile);
  try {
    const [plan] = planTake(takeFile, config, resources.tempFolder, true);
    const video = { plan, source, warnings: new Set() };
    const translated = translate(video);
    const silence = { speech: new Map() };
    const edit = makeEdit(video, translated, silence, new Map());
    const facts = describeVideo(video, edit, silence);
    return await use({
      edit,
      facts,
      documents: (stem) => makeDocuments(resources, { takeFile, plan, facts, stem }),
      async draw(frame) {
        const sources = { blob: async (id) => source.blob(id) };
        const renderer = await createRenderer({ edit, options: translated.options, sources });
        await renderer.draw(Math.round(frame));
        const copy = createCanvas(edit.size.width, edit.size.height);
        copy.getContext('2d').drawImage(renderer.canvas, 0, 0);
        return copy;
      },
    });
  } finally {
    source.close();
    await resources.close();
  }
}

/** Draws the frame whose number `choose` finds in the edit. */
export const drawFrame = (takeFile, options, choose) =>
  withVideo(takeFile, options, ({ edit, draw }) => draw(choose(edit)));
