/** The element that an assertion or a wait was about. */
import type { Frame } from '@playwright/test';
import type { EventOf } from '../../take/schema';
import { unionAll } from '../../util/geometry';
import { askAbout, askAboutAll, type Handle, unlessGone } from '../agent-calls';
import { measure, measureWith } from '../element-geometry';
import type { ExpectedText } from '../page/text-match';
import type { Subject } from '../passed-assertions';
import type { FilmedCall } from './call';
import { findEnteredItem } from './entered-item';
import { scrollOnCamera } from './scroll-into-view';

/** A result is in view if this much of it, or of a good part of the window's height, is. */
const SHOWN_SHARE = 0.6;

function expectedText({ params }: FilmedCall): string | undefined {
  const texts: { string?: string }[] = params.isNot ? [] : (params.expectedText ?? []);
  const isText = /^to\.have\.(text|value)/.test(params.expression ?? '');
  return (isText && texts.flatMap(({ string }) => string ?? []).join(', ')) || undefined;
}

export function findSubject(call: FilmedCall): Subject {
  const { page, state, name, receiver, params } = call;
  const selector: string | undefined = name.startsWith('Frame.') ? params.selector : undefined;
  const findAt = async (nth: number) => {
    const found =
      selector &&
      (await (receiver as Frame).$(nth === 0 ? selector : `${selector} >> nth=${nth}`).catch(() => null));
    return (found || undefined) as Handle | undefined;
  };
  const isCount = selector && params.expression === 'to.have.count';
  /** Chosen once, since a scroll to it changes what is in view. */
  let shownIndex: number | undefined;
  const find = async () => {
    if (isCount) shownIndex ??= await askAboutAll(receiver as Frame, selector, 'chooseShown').catch(() => 0);
    return findAt(shownIndex ?? 0);
  };
  const isList = /\.(count|array)$/.test(params.expression ?? '');
  // The page must stay where it is for an assertion about that.
  const mayScroll = params.expression !== 'to.be.in.viewport';

  const texts: ExpectedText[] =
    /^to\.(have|contain)\.text/.test(params.expression ?? '') && !params.isNot
      ? (params.expectedText ?? [])
      : [];

  async function read(element: Handle) {
    if (params.expression === 'to.have.value') return askAbout(element, 'measureValue');
    if (!selector || !isList || texts.length === 0) return askAbout(element, 'measureAsserted', texts);
    const [measures, match] = await Promise.all([
      askAbout(element, 'measure'),
      askAboutAll(receiver as Frame, selector, 'matchText', texts).catch(() => undefined),
    ]);
    return measures && { ...measures, ...match };
  }

  async function describe(): Promise<Partial<EventOf<'assertion'>>> {
    const element = await find();
    const box = element && (await askAbout(element, 'renderedBox'));
    if (!element || !box) return {};
    if (await state.secrets.isSecret(page, element)) return { value: undefined };
    const { target, ink, role, name, fontSize, lines, sidebars, topBars, match, words, standsOut, items } =
      await measureWith(call, element, () => read(element));
    const height = Math.min(box.height, SHOWN_SHARE * (page.viewportSize()?.height ?? box.height));
    const isShown = (await askAbout(element, 'isUnclipped')) && (target?.height ?? 0) >= SHOWN_SHARE * height;
    const lastElement = isList ? await findAt(-1) : undefined;
    const last = lastElement && (await measure(call, lastElement));
    return {
      target: unionAll([target ?? [], last?.target ?? []].flat()),
      ink: unionAll([ink ?? [], last?.ink ?? []].flat()),
      role,
      name,
      fontSize,
      lines,
      sidebars,
      topBars,
      match,
      words,
      standsOut,
      entered: items && findEnteredItem(state.log.typedTexts, items),
      inView: isShown || (mayScroll ? false : undefined),
    };
  }

  return {
    key: selector ?? '',
    value: expectedText(call),
    hasText: texts.length > 0,
    describe: async () => (await unlessGone(describe())) ?? {},
    async scrollTo() {
      const element = await find();
      if (element) await scrollOnCamera(state.stepper, element, 'center', { isUnnoticed: true });
    },
  };
}
