/** The methods of `sw` that add to the video and leave the page alone. */
import { TRANSITIONS } from '../take/names';
import type { SwContext } from './context';
import type { Helpers, Narration } from './types';

const SLIDE_OPTIONS = ['duration', 'brandColor', 'textColor', 'fontFamily', 'titleFontSize', 'narrate'];

function cardNarration(title: string, description: string | undefined): string | undefined {
  if (!title) return description;
  return description ? `${title}${/\p{Sentence_Terminal}$/u.test(title) ? '' : '.'} ${description}` : title;
}

export function story(context: SwContext) {
  const { recorder } = context;
  return {
    async scene(title, details = {}) {
      const check = context.check('scene');
      const { optional } = check;
      const options =
        typeof details === 'string'
          ? { description: details }
          : check.options('the options', details, ['description', 'slide']);
      const { narrate, ...style } =
        !options.slide || options.slide === true ? {} : check.options('slide', options.slide, SLIDE_OPTIONS);
      const isBlank = Boolean(options.slide) && typeof title === 'string' && title.trim() === '';
      const scene = {
        title: isBlank ? '' : check.text('the title', title),
        description: optional.text('description', options.description || undefined),
      };
      if (!options.slide) return recorder?.cue({ type: 'scene', ...scene });

      const slide = {
        durationMs: optional.duration('slide.duration', style.duration),
        brandColor: optional.text('slide.brandColor', style.brandColor),
        textColor: optional.text('slide.textColor', style.textColor),
        fontFamily: optional.text('slide.fontFamily', style.fontFamily),
        titleFontSize: optional.number('slide.titleFontSize', style.titleFontSize, 8, 400),
      };
      const narration =
        narrate === true ? cardNarration(scene.title, scene.description) : narrate || undefined;
      await context.narrated('scene', narration, async () =>
        recorder?.cue({ type: 'scene', ...scene, slide }),
      );
    },

    narrate: (async (narration: Narration, body?: () => Promise<unknown>) => {
      if (body === undefined) return context.say('narrate', narration);
      if (typeof body !== 'function')
        context.check('narrate').fail('the second argument', 'a function', body);
      return await context.narrated('narrate', narration, body);
    }) as Helpers['narrate'],

    async caption(text) {
      const checked = context.check('caption').text('the text', text);
      recorder?.cue({ type: 'caption', text: checked });
    },

    async hold(ms) {
      const durationMs = context.check('hold').duration('the time', ms);
      recorder?.cue({ type: 'hold', durationMs });
    },

    async transition(options = {}) {
      const check = context.check('transition');
      const { type = 'fade', duration } = check.options('the options', options, ['type', 'duration']);
      const style = check.choice('type', type, TRANSITIONS);
      const durationMs = check.optional.duration('duration', duration);
      recorder?.cue({ type: 'transition', style, durationMs });
    },

    async clip(path, options = {}) {
      const check = context.check('clip');
      const { narration, duration } = check.options('the options', options, ['narration', 'duration']);
      const file = check.file('the path', path);
      const durationMs = check.optional.duration('duration', duration);
      await context.narrated('clip', narration, async () =>
        recorder?.cue({ type: 'clip', media: recorder.storeFile(file), durationMs }),
      );
    },
  } satisfies Partial<Helpers>;
}
