/**
 * The recording's format. A take says what happened, in order, and never when: it has no wall-clock times.
 * Points and rectangles are in CSS pixels of the top-level viewport unless a field says otherwise.
 */
import { z } from 'zod';
import { LIMITS } from './limits';
import { TRANSITIONS } from './names';

export const TAKE_VERSION = 1;

const coordinate = z.number().min(-1e6).max(1e6);
const extent = z.number().min(0).max(1e6);
const point = z.object({ x: coordinate, y: coordinate });
const rect = z.object({ x: coordinate, y: coordinate, width: extent, height: extent });
const text = z.string().max(10_000);
const milliseconds = z.number().min(0).max(3_600_000);

/** Names a file in the take's archive by the hash of its content. */
const blobId = z.string().regex(/^[0-9a-f]{32}$/);
const pictureIndex = z.int().min(0);

/** One picture for each 1/`fps` of a second of the page's own time. While nothing changes, an index repeats. */
const frames = z.array(pictureIndex);

/**
 * - `appeared`: there is new content in the region. `vanished`: it has become blank.
 * - `ticks`: it keeps changing by itself, as a clock, a blinking caret or a spinner does.
 */
const change = rect.extend({ kind: z.enum(['appeared', 'vanished', 'ticks']).optional() });

/** Where an element of the option `ignoreChanges` is. */
const ignoredBox = rect.extend({ selector: text });

/** Where a canvas is in view. `scale` is how many pixels its bitmap has for each CSS pixel. */
const canvasBox = rect.extend({ scale: z.number().positive() });

/** Its name, value or title holds the text of an `ignoreChanges` element. */
const hasIgnoredText = z.boolean().optional();

const picture = z.object({
  viewport: z.object({ width: z.int().min(1), height: z.int().min(1) }),
  /** A PNG. A whole picture covers the viewport, at whatever scale it was captured. */
  image: blobId,
  /** Makes `image` a patch, laid over the earlier picture `base` at `x`, `y` in that picture's own pixels. */
  patch: z
    .object({
      base: pictureIndex,
      x: z.int().min(0),
      y: z.int().min(0),
      /** Below 1, the base shows through: a frame of a fade. */
      opacity: z.number().min(0).max(1).optional(),
    })
    .optional(),
  /** A frame of a scroll: boxes of whole pictures, copied over `image`. All are in the pixels of the images. */
  pieces: z
    .array(z.object({ image: blobId, from: rect, to: point }))
    .max(LIMITS.pieces)
    .optional(),
  /** Where it differs from the picture before it: one rectangle for each separate region. */
  changed: z.array(change),
  /** The text caret of the field that has the focus. It is not in the image. */
  caret: rect.extend({ color: text.optional() }).optional(),
  /** The canvases that have fewer pixels than a picture at rest. They are sharpened when they are drawn. */
  canvases: z.array(canvasBox).max(LIMITS.canvases).optional(),
  ignored: z.array(ignoredBox).optional(),
  /** In a picture at rest: text that looks like a time or an id, with a selector for its element. */
  varying: z.array(rect.extend({ looksLike: z.enum(['time', 'id']), selector: text })).optional(),
});

/** The origin of a code scene's editor. `.invalid` never resolves; every request is served from disk. */
export const EDITOR_ORIGIN = 'https://code.invalid';

/** Pictures from here on come from this page. Written before the first picture and whenever a field changes. */
const pageEvent = z.object({
  type: z.literal('page'),
  /** Pages are numbered in the order in which they are first filmed. */
  id: z.int().min(0),
  title: text,
  /** The id of the page that opened this one. */
  opener: z.int().min(0).optional(),
  touch: z.boolean().optional(),
  /** Its window is dark, whatever the brand's theme. */
  dark: z.boolean().optional(),
  /** Captured pixels for each CSS pixel, in pictures at rest. */
  scale: z.number().min(0.1).max(10).optional(),
  /** Of an `http` or `https` page. Never credentials, a query or a fragment. */
  origin: text.optional(),
  pathname: text.optional(),
  hasIgnoredText,
});

const footageEvent = z.object({
  type: z.literal('footage'),
  /**
   * - `result`: the page reacts to the action before, or shows what an assertion waited for.
   * - `navigation`: a new document or another page. `scroll`: a scroll.
   * - `wait`: the page is recorded as it runs, and every frame plays, even when nothing moves.
   * - `cut`: the page as it is found after time off camera.
   */
  cause: z.enum(['result', 'navigation', 'scroll', 'wait', 'cut']),
  frames: frames.min(1),
  /** Where the viewer should look, such as the element that an assertion checked. */
  focus: rect.optional(),
});

/** The lines of text in view, so that labels do not cover them and the camera's edges do not cut them. */
const lines = z.array(rect).max(1000).optional();

/** The tall, narrow columns at the page's sides, which the camera shows whole or not at all. */
const sidebars = z.array(rect).max(20).optional();

/** The coloured bars across the page's top, of which the camera shows no strip. */
const topBars = z.array(rect).max(20).optional();

const zoomLevel = z.number().min(1).max(8);

/** What an element is, as a person would see and name it. */
const elementFacts = {
  /** Its ARIA role and accessible name. */
  role: text.optional(),
  name: text.optional(),
  /** The box of its visible content: text, icons and pictures, without the blank space round them. */
  ink: rect.optional(),
  /** Of its text, in CSS pixels. */
  fontSize: z.number().min(0).max(10_000).optional(),
};

/** The list of a `<select>`, which the browser paints outside the page. Its numbers are indexes of `options`. */
const menu = z.object({
  options: z.array(text).min(1),
  /** The option that was chosen before, or -1. */
  from: z.int().min(-1),
  /** The option that the action chooses; for a click, the one at which the list opens. */
  to: z.int().min(0),
  groups: z.array(z.object({ label: text, start: z.int().min(0), count: z.int().min(1) })).optional(),
  disabled: z.array(z.int().min(0)).optional(),
});

/** What the user does. The page's reaction follows as footage. */
const actionEvent = z.object({
  type: z.literal('action'),
  kind: z.enum([
    'navigate',
    'click',
    'dblclick',
    'rightclick',
    'hover',
    'tap',
    'check',
    'select',
    'drag',
    'upload',
    'fill',
    'type',
    'press',
    'scroll',
  ]),
  /** The element acted on; for keys, the element that has the focus. */
  target: rect.optional(),
  ...elementFacts,
  /** What was typed, chosen or uploaded. Absent for a password or a masked field. */
  value: text.optional(),
  hasIgnoredText,
  /** For `check`: the state afterwards. */
  checked: z.boolean().optional(),
  /** What a viewer sees the target as part of: its dialog, form, menu, row or card. */
  group: rect.optional(),
  lines,
  sidebars,
  topBars,
  /** Where the pointer's tip lands. Absent when the action needs no pointer. */
  point: point.optional(),
  /** The pointer's shape over the target. */
  cursor: z.enum(['arrow', 'hand', 'text']).optional(),
  /** The page as the pointer arrives, before any press. */
  hover: frames.optional(),
  /** For `fill` and `type`: the page after each key. The edit decides their timing. */
  typed: z.array(pictureIndex).optional(),
  /** For a `fill` that replaces text: the place in `typed` of the picture in which that text is selected. */
  selectedAt: z.int().min(0).optional(),
  /** How long each of `typed` is shown, when the test sets the timing. */
  keyGapsMs: z.array(milliseconds).optional(),
  /** For `press`: the keys held together, by Playwright's names, such as `['Control', 'K']`. */
  keys: z.array(text).optional(),
  /** For `drag`: the pointer and the page between press and release, one entry a frame. */
  path: z.array(z.object({ point, picture: pictureIndex })).optional(),
  /** For `select`, and for a `click` or `tap` that opens a `<select>`. */
  menu: menu.optional(),
  /** `false` keeps the camera wide, `true` insists on a close-up, and a number is the close-up's level. */
  zoom: z.union([z.boolean(), zoomLevel]).optional(),
});

/** An assertion or a wait for an element has passed. It follows the footage that shows what it passed on. */
const assertionEvent = z.object({
  type: z.literal('assertion'),
  /** The part of the element that is in view. Absent for the page as a whole, and for an element that is not shown. */
  target: rect.optional(),
  ...elementFacts,
  /** The text that was expected, where the assertion names one. */
  value: text.optional(),
  hasIgnoredText,
  /** Where the expected text is in view: its row, list item or option if it lies in one, or else its words. */
  match: rect.optional(),
  /** The words alone, for a view that is too narrow for their row. */
  words: rect.optional(),
  /** Whether the page draws attention to it, as to a heading, a toast, a dialog or a coloured banner. */
  standsOut: z.boolean().optional(),
  /** Beside a message that stands out: the row or list item that shows what the test has just typed. */
  entered: rect.optional(),
  /** False for an element that is rendered, but could not be brought into view. */
  inView: z.boolean().optional(),
  lines,
  sidebars,
  topBars,
});

const dialogEvent = z.object({
  type: z.literal('dialog'),
  kind: z.enum(['alert', 'confirm', 'prompt', 'beforeunload']),
  message: text,
  accepted: z.boolean(),
  /** The answer to a prompt. */
  value: text.optional(),
});

const slide = z.object({
  durationMs: milliseconds.optional(),
  brandColor: text.optional(),
  textColor: text.optional(),
  fontFamily: text.optional(),
  titleFontSize: z.number().min(8).max(400).optional(),
});

const sceneEvent = z.object({
  type: z.literal('scene'),
  title: text,
  description: text.optional(),
  slide: slide.optional(),
});

/** A `test.step` began. Steps are used as scenes (depth 0) and captions in a take that has none. */
const stepEvent = z.object({ type: z.literal('step'), title: text, depth: z.int().min(0) });

/** Every spoken line is one of these. An action, slide or clip with narration lies inside an `over` line. */
const narrationEvent = z.object({
  type: z.literal('narration'),
  text,
  /** What the voice says, where that differs from the text shown. */
  spoken: text.optional(),
  /** An audio file that plays instead of the voice. */
  audio: blobId.optional(),
  /** The line is spoken over the events up to its `narration-end`. Otherwise it is spoken alone. */
  over: z.boolean().optional(),
});

const event = z.discriminatedUnion('type', [
  pageEvent,
  footageEvent,
  actionEvent,
  assertionEvent,
  dialogEvent,
  sceneEvent,
  stepEvent,
  z.object({ type: z.literal('step-end'), depth: z.int().min(0) }),
  narrationEvent,
  z.object({ type: z.literal('narration-end') }),
  z.object({ type: z.literal('caption'), text }),
  z.object({ type: z.literal('hold'), durationMs: milliseconds }),
  z.object({
    type: z.literal('zoom'),
    to: z.union([rect, z.enum(['out', 'auto'])]),
    level: zoomLevel.optional(),
    lines,
  }),
  z.object({
    type: z.literal('highlight'),
    target: rect,
    style: z.enum(['spotlight', 'outline']),
    label: text.optional(),
    lines,
    durationMs: milliseconds.optional(),
  }),
  /** Leads from the picture before it to the next page, slide or clip. */
  z.object({
    type: z.literal('transition'),
    style: z.enum(TRANSITIONS),
    /** In a joined take: the next test begins here. */
    startsTest: z.boolean().optional(),
    durationMs: milliseconds.optional(),
  }),
  /** A video or an image file. */
  z.object({ type: z.literal('clip'), media: blobId, durationMs: milliseconds.optional() }),
  /** The error that ended the test. */
  z.object({ type: z.literal('failure'), message: text }),
]);

export const takeSchema = z.object({
  version: z.literal(TAKE_VERSION),
  title: text,
  /** The rate at which the page's time was stepped. */
  fps: z.int().min(1).max(120),
  pictures: z.array(picture),
  events: z.array(event),
  /** The PNGs of `sw.still`. They are no part of the video. `ignored` is in a PNG's own pixels. */
  stills: z
    .array(z.object({ name: text, image: blobId, ignored: z.array(ignoredBox).optional() }))
    .optional(),
  /** The selectors of the option, as this take was recorded. */
  ignoreChanges: z.array(text).optional(),
  /** A hash that changes when a mask or a `hide` is added or removed. Absent if there is none. */
  covers: text.optional(),
  /** A page had a WebSocket or an event stream, whose messages can arrive at any step. */
  hasSockets: z.boolean().optional(),
  /** With `sharpMotion`: the video sizes at which fast motion was captured. */
  sharpIn: z.array(z.object({ width: extent, height: extent })).optional(),
  /** The test's own video options. A file among them is a blob's id, followed by the file's extension. */
  options: z.record(z.string(), z.unknown()).optional(),
  /** What the recorder could not film as asked. */
  warnings: z.array(text).optional(),
});

export type Take = z.infer<typeof takeSchema>;
export type CanvasBox = z.infer<typeof canvasBox>;
export type Change = z.infer<typeof change>;
export type ElementFacts = z.infer<z.ZodObject<typeof elementFacts>>;
export type IgnoredBox = z.infer<typeof ignoredBox>;
export type Picture = z.infer<typeof picture>;
export type TakeEvent = z.infer<typeof event>;
export type EventOf<Type extends TakeEvent['type']> = Extract<TakeEvent, { type: Type }>;
export type ActionKind = EventOf<'action'>['kind'];
export type TransitionStyle = (typeof TRANSITIONS)[number];
