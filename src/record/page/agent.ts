/**
 * The recorder's agent in each document. Every function in this folder is sent to the browser as text, so it may
 * use nothing from outside itself but types.
 */
import type { Point } from '../../util/geometry';
import { createActivityReader } from './activity';
import { createAnimatedLook } from './animated-look';
import { createAnimations } from './animations';
import { createCanvases } from './canvases';
import { createCarets } from './caret';
import { createChangeWatcher } from './change-watcher';
import { createClock } from './clock';
import { replaceReadings } from './clock-readings';
import { replaceTimers } from './clock-timers';
import { createCovers } from './covers';
import { createDragPreview } from './drag-preview';
import { createFields } from './field-preview';
import { createHoverRules } from './hover-rules';
import { createInk } from './ink';
import { createKeyEcho } from './key-echo';
import { createTargets } from './measure-targets';
import { createNames } from './names';
import { createOldHover } from './old-hover';
import { createOldText } from './old-text';
import { followOutsideEvents } from './outside-events';
import { createPatches } from './patches';
import { createResponses } from './response-queue';
import { createRoles } from './roles';
import { createScrollLayers } from './scroll-layers';
import { createScrolling } from './scrolling';
import { createMenus } from './select-menu';
import { createSmil } from './smil';
import { createSoundWatcher } from './sound';
import type { PageActivity, Step } from './step';
import { createStillView } from './still-view';
import { paceStreams } from './stream-pacing';
import { createStreamQueues } from './stream-queues';
import { createSubjectBox } from './subject-box';
import { createTextMatch, type ExpectedText } from './text-match';
import { createUnnoticedScroll } from './unnoticed-scroll';
import { createVarying } from './varying';
import { replaceXhr } from './xhr';

const parts = {
  createActivityReader,
  createAnimatedLook,
  createAnimations,
  createCanvases,
  createCarets,
  createClock,
  createCovers,
  createFields,
  createDragPreview,
  createHoverRules,
  createInk,
  createKeyEcho,
  createNames,
  createMenus,
  createOldHover,
  createOldText,
  createResponses,
  createRoles,
  createScrollLayers,
  createScrolling,
  createSoundWatcher,
  createSmil,
  createStillView,
  createSubjectBox,
  createStreamQueues,
  createUnnoticedScroll,
  createTargets,
  createTextMatch,
  createVarying,
  createChangeWatcher,
  createPatches,
  followOutsideEvents,
  paceStreams,
  replaceReadings,
  replaceTimers,
  replaceXhr,
};

function createAgent(make: typeof parts) {
  const watcher = make.createChangeWatcher();
  const clock = make.createClock(watcher);
  const patches = make.createPatches(watcher);
  if (!watcher.hasOwnClock) {
    make.replaceTimers(patches, clock);
    make.replaceReadings(patches, make.followOutsideEvents(watcher, patches, clock).read, clock.originMs);
  }
  const animations = make.createAnimations(
    watcher,
    clock,
    make.createSmil(watcher, patches),
    make.createAnimatedLook(watcher),
  );
  const streams = make.createStreamQueues(watcher, clock);
  // Before the responses, so that it sees a body as it arrives and not as it is delivered.
  make.paceStreams(watcher, patches, clock, streams);
  const responses = make.createResponses(watcher, patches, clock, streams.noteHeld);
  make.replaceXhr(patches, clock, responses);
  const { isUnnoticed, setUnnoticed } = make.createUnnoticedScroll(watcher, patches);
  const covers = make.createCovers(watcher, animations);
  const roles = make.createRoles(watcher);
  const names = make.createNames(watcher, roles);
  const ink = make.createInk(watcher, roles);
  const targets = make.createTargets(watcher, roles, names, ink, covers.isPassword);
  const { matchText, chooseShown } = make.createTextMatch(watcher, roles, names, ink);
  const { measureCanvases } = make.createCanvases(watcher, ink);
  const menus = make.createMenus(targets);
  const { untypedRange, ...fields } = make.createFields(watcher, targets);
  const { locateCaret, ...carets } = make.createCarets(watcher, covers, untypedRange, menus.showsMenu);
  const { readEcho, resetEcho, ...keys } = make.createKeyEcho(watcher, animations, covers, locateCaret);
  const scrolling = make.createScrolling(watcher, targets, make.createScrollLayers(watcher));
  const oldHover = make.createOldHover(watcher, animations, targets, make.createHoverRules());
  const { state } = watcher;
  const { finishTasks, readActivity, hasNews } = make.createActivityReader(
    watcher,
    clock,
    animations,
    streams,
    responses,
  );
  let documentId: number | undefined;
  /** Set during a revisit: whether the scroll was unnoticed before it. */
  let wasUnnoticed: boolean | undefined;

  function screen() {
    const {
      pageLeft = 0,
      pageTop = 0,
      offsetLeft = 0,
      offsetTop = 0,
      width = 0,
      height = 0,
      scale = 1,
    } = visualViewport ?? {};
    return {
      size: { width: innerWidth, height: innerHeight },
      /** On a phone, where the page's own size can differ from the screen's. */
      visibleSize: { width: Math.round(width * scale), height: Math.round(height * scale) },
      pixelRatio: devicePixelRatio,
      scroll: { x: pageLeft, y: pageTop } as Point,
      /** A phone shrinks a page that was not made for it. */
      zoom: { x: -offsetLeft * scale, y: -offsetTop * scale, scale },
    };
  }

  return {
    screen,
    ...targets,
    ...names,
    ...covers,
    ...make.createSubjectBox(watcher),
    ...make.createStillView(watcher, animations),
    ...make.createVarying(watcher, targets.elementAt, covers.isCovered),
    ...fields,
    ...menus,
    ...carets,
    ...keys,
    ...make.createSoundWatcher(watcher, patches),
    ...oldHover.calls,
    ...make.createOldText(watcher, targets),
    ...make.createDragPreview(animations),
    matchText,
    chooseShown,
    measureCanvases,
    measureAsserted: (element: Element, texts: ExpectedText[]) => ({
      ...targets.measure(element),
      ...matchText([element], texts),
    }),
    measureValue(element: Element) {
      const [measures, words] = [targets.measure(element), ink.valueBox(targets.controlOf(element))];
      return { ...measures, ...matchText([element], []), ...(words && { ink: words, match: words, words }) };
    },
    planScrollTo: scrolling.planScrollTo,
    planReveal: scrolling.planReveal,
    jumpTo: scrolling.jumpTo,
    rememberScroll: scrolling.rememberScroll,
    restoreScroll: scrolling.restoreScroll,
    root: () => document.documentElement,
    deliver: responses.deliver,
    finishStreams: streams.finish,
    ping: watcher.nextTask,
    runsScripts: () => watcher.runsScripts,
    isFocused: (element: Element) => targets.controlOf(element) === watcher.focused(),
    focused: () => watcher.focused(),

    expectScroll: scrolling.expectScroll,
    planScrollBack: scrolling.planScrollBack,

    measureScroll: scrolling.measureScroll,

    async revisitScroll(offset: Point): Promise<void> {
      if (wasUnnoticed === undefined) {
        wasUnnoticed = isUnnoticed();
        await setUnnoticed(true);
      }
      scrolling.revisit(offset);
    },

    async endRevisit(): Promise<void> {
      scrolling.revisit();
      await setUnnoticed(wasUnnoticed ?? false);
      wasUnnoticed = undefined;
      scrolling.acceptScrolls();
    },

    /** Previews `text` up to each of `ends`, and says what each did to the field. */
    previewEchoes(element: Element, text: string, ends: number[], replaces: boolean, isSecret: boolean) {
      const hasFocus = targets.controlOf(element) === watcher.focused();
      resetEcho(isSecret);
      const echoes = hasFocus
        ? ends.map((end) => readEcho(fields.preview(element, text, end, replaces)))
        : [];
      resetEcho();
      return echoes;
    },

    async beginUnnoticedScroll(): Promise<void> {
      await setUnnoticed(true);
      scrolling.markOrigins();
    },

    async endUnnoticedScroll(): Promise<void> {
      scrolling.returnToOrigins();
      await setUnnoticed(false);
      scrolling.acceptScrolls();
    },

    /** The covers come last, so that they win over any other style. */
    coverFields() {
      oldHover.beforePicture();
      return covers.coverFields();
    },

    uncover(): void {
      covers.uncover();
      oldHover.afterPicture();
    },

    setFlowing(flows: boolean): void {
      if (flows === clock.isFlowing()) return;
      clock.setFlowing(flows);
      animations.sync();
      responses.sync();
      streams.flush();
      scrolling.acceptScrolls();
    },

    /** Catches up with whatever has happened to the document since it was last stepped. */
    async sync(): Promise<PageActivity> {
      watcher.noteChange();
      await finishTasks();
      return readActivity(await scrolling.planReplay());
    },

    async step({
      durationMs,
      maxDelayMs,
      animations: plays,
      animationMs,
      scrollProgress,
      scripts = true,
      endsAnimations = true,
      pressPoint,
    }: Step): Promise<PageActivity> {
      const finite = plays === 'all' || plays === 'finite';
      const endless = plays === 'all' || plays === 'endless';
      animations.holdNew();
      const pressed = pressPoint && window === top ? () => targets.elementAt(pressPoint) : () => null;
      const before = pressed();
      const long = finite && maxDelayMs === Infinity;
      const undo = animations.advance(animationMs ?? durationMs, {
        brief: finite,
        long,
        endless,
        endsAnimations,
      });
      if (pressed() !== before) undo();
      if (scrollProgress !== undefined) {
        scrolling.scrollToProgress(scrollProgress);
        oldHover.afterScroll();
      }
      if (scripts && plays !== 'endless') {
        await clock.advance(durationMs, maxDelayMs);
        clock.paint();
      }
      await finishTasks();
      if (scrollProgress === undefined && !clock.wantsFrame())
        return readActivity(await scrolling.planReplay());
      // A script that scrolls a little in each frame is smooth already.
      scrolling.acceptScrolls();
      return readActivity(0);
    },

    /**
     * Runs what would have run before a test reads the page straight after an action. Returns true if anything
     * did.
     */
    async flushTasks(): Promise<boolean> {
      const delivered = await responses.deliver(0);
      streams.flush();
      await clock.advance(1, Infinity);
      clock.catchUp();
      clock.paint();
      await watcher.nextTask();
      return delivered > 0 || hasNews();
    },

    /** Advances the clock by 1 ms for each action, because frameworks drop an event that is as old as its listener. */
    async beginAction(): Promise<void> {
      await clock.advance(1, 0);
      clock.catchUp();
      streams.flush();
      state.actions++;
    },

    /** Whether the element may disappear during a wait: the last action created it, or it is fading out. */
    stability(element: Element): 'fading' | 'new' | 'settled' {
      const lineage = watcher.lineage(element).filter((node) => !node.matches('html, body'));
      if (animations.isFadingOut(lineage)) return 'fading';
      return lineage.some(watcher.cameFromLastAction) ? 'new' : 'settled';
    },

    takesPassword: (element: Element) => covers.isPassword(targets.controlOf(element)),

    /** `unusedId` becomes the document's id if it has none yet. */
    view(unusedId: number) {
      documentId ??= unusedId;
      const isEmpty =
        (location.href === 'about:blank' && !document.body?.firstChild) || watcher.isRenderBlocked();
      const canvases = isEmpty ? [] : measureCanvases();
      return { ...screen(), documentId, title: document.title, url: location.href, isEmpty, canvases };
    },
  };
}

export type Agent = ReturnType<typeof createAgent>;
export type Screen = ReturnType<Agent['screen']>;
export type View = ReturnType<Agent['view']>;

const partsSource = Object.entries(parts).map(([name, part]) => `${name}: ${part}`);

/** A script that installs the agent, unless it is there. The page's clock starts out held. */
export const AGENT_SOURCE = `void (Symbol.for('screenwright') in window ||
  Object.defineProperty(window, Symbol.for('screenwright'), { value: (${createAgent})({ ${partsSource} }) }))`;

export const flowSource = (flows: boolean) => `window[Symbol.for('screenwright')].setFlowing(${flows})`;
