/** The steps for scenes, narration, the camera and effects. */
import { z } from 'zod';
import { color, filePath } from '../../config/values';
import { codeOptionsSchema, codeStepSchema } from '../../sw/code/schema';
import { TRANSITIONS } from '../../take/names';
import { stillNameProblem } from '../../take/still-names';
import { everyMatch } from '../page/find';
import { type StepKind, step, steps } from './step';
import { duration, narration, target, text } from './values';

const narrated = { narration: narration.optional() };
const timed = { duration: duration.optional() };

const slide = z.strictObject({
  ...timed,
  brandColor: color.optional(),
  textColor: color.optional(),
  fontFamily: text.optional(),
  titleFontSize: z.number().min(8).max(400).optional(),
  narrate: z
    .union([z.boolean(), ...narration.options])
    .optional()
    .describe('true reads the card aloud'),
});

const stillName = z.string().superRefine((name, context) => {
  const message = stillNameProblem(name);
  if (message) context.addIssue({ code: 'custom', message });
});

const style = z.enum(TRANSITIONS);

export const DIRECTION: StepKind[] = [
  step(
    'Starts a chapter; slide shows a title card',
    {
      scene: z.string().max(10_000).describe('With slide, an empty title shows a blank card'),
      description: text.optional(),
      slide: z.union([z.boolean(), slide]).optional(),
      ...narrated,
    },
    async ({ scene, narration: line, ...options }, { sw }) => {
      if (line && options.slide) return await sw.narrate(line, () => sw.scene(scene, options));
      await sw.scene(scene, options);
      if (line) await sw.narrate(line);
    },
  ),
  step(
    'Speaks alone, or over the steps within',
    { narrate: narration, steps: steps.optional() },
    ({ narrate, steps: within }, { sw, inner }) =>
      within ? sw.narrate(narrate, inner) : sw.narrate(narrate),
  ),
  step('A subtitle with no speech', { caption: text }, ({ caption }, { sw }) => sw.caption(caption)),
  step('Films the page for this long', { wait: duration, ...narrated }, ({ wait, ...options }, { sw }) =>
    sw.wait(wait, options),
  ),
  step('Freezes the picture for this long', { hold: duration }, ({ hold }, { sw }) => sw.hold(hold)),
  step(
    'Keeps the camera on an element, or wide with out, until auto',
    { zoom: target, level: z.number().min(1).max(8).optional(), ...narrated },
    async ({ zoom: to, ...options }, { sw, find }) =>
      sw.zoom(to === 'out' || to === 'auto' ? to : await find(to), options),
  ),
  step(
    'Spotlights or outlines an element',
    {
      highlight: target,
      label: text.optional(),
      style: z.enum(['spotlight', 'outline']).optional(),
      ...timed,
      ...narrated,
    },
    async ({ highlight, ...options }, { sw, find }) => sw.highlight(await find(highlight), options),
  ),
  step(
    'Saves a PNG of this name, of the viewport or of one element',
    { still: stillName, target: target.optional(), padding: z.number().min(0).max(10_000).optional() },
    async ({ still, target: element, padding }, { sw, find }) =>
      sw.still(still, { target: element && (await find(element)), padding }),
  ),
  step('Covers every match in every later picture', { mask: target }, ({ mask }, { sw }) =>
    sw.mask(everyMatch(sw.page, mask, { acceptsHidden: true })),
  ),
  step('Leaves every match out of every later picture', { hide: target }, ({ hide }, { sw }) =>
    sw.hide(everyMatch(sw.page, hide, { acceptsHidden: true })),
  ),
  step('Runs steps without filming them', { offCamera: steps }, (_, { sw, inner }) => sw.offCamera(inner)),
  step('Films steps in real time', { live: steps }, (_, { sw, inner }) => sw.live(inner)),
  step(
    'Leads to the next page, slide or clip',
    { transition: z.union([style, z.strictObject({ type: style.optional(), ...timed })]), ...timed },
    ({ transition, ...options }, { sw }) =>
      sw.transition({ ...options, ...(typeof transition === 'string' ? { type: transition } : transition) }),
  ),
  step(
    'Shows a video or an image file',
    { clip: filePath, ...timed, ...narrated },
    ({ clip, ...options }, { sw }) => sw.clip(clip, options),
  ),
  step(
    'Shows a code editor',
    { code: z.array(codeStepSchema).min(1), ...codeOptionsSchema.shape },
    ({ code, ...options }, { sw }) => sw.code(code, options),
  ),
  step('Runs the steps of another YAML or JSON file', { include: filePath }, (_, { inner }) => inner()),
];
