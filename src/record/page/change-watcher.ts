/** Runs in the page. Notices what may have changed the picture, and waits for the page's pending tasks. */
export function createChangeWatcher() {
  // A spec's own `page.clock` may be in place already, and may stand still.
  const clock = (globalThis as { __pwClock?: { builtins: typeof window } }).__pwClock;
  const real = clock?.builtins ?? window;
  const realPerformance = real.performance;
  // A sandboxed frame logs an error for each callback that it blocks, so it is given none.
  const runsScripts = !matchMedia('(scripting: none)').matches;
  const natives = {
    setTimeout: runsScripts ? real.setTimeout.bind(window) : () => 0,
    clearTimeout: real.clearTimeout.bind(window),
    requestAnimationFrame: runsScripts ? real.requestAnimationFrame.bind(window) : () => 0,
    now: realPerformance.now.bind(realPerformance),
    dateNow: real.Date.now,
  };

  const shadowRoots = new Set<ShadowRoot>();
  const closedRoots = new WeakMap<Element, ShadowRoot>();
  const listeners: [string, (event: Event) => void][] = [];
  const touchedAt = new WeakMap<Node, number>();
  const state = {
    changes: 0,
    /** Those of the changes that any scroll makes. */
    scrollChanges: 0,
    htmlChanges: 0,
    rebuilds: 0,
    actions: 0,
    onChange: (): unknown => undefined,
    onMutation: (): unknown => undefined,
  };

  function noteChange(): void {
    state.changes++;
    state.onChange();
  }

  function noteScroll(): void {
    state.scrollChanges++;
    noteChange();
  }

  const observer = new MutationObserver((records) => {
    for (const record of records) {
      if (record.type === 'attributes') touchedAt.set(record.target, state.actions);
      if (record.type === 'childList') state.rebuilds++;
      if (!(record.target instanceof SVGElement)) state.htmlChanges++;
      for (const node of record.addedNodes) touchedAt.set(node, state.actions);
      // `document.open()` drops the window's listeners.
      if (record.target === document)
        for (const [type, listener] of listeners) listen(window, type, listener);
    }
    noteChange();
    state.onMutation();
  });

  function listen(target: EventTarget, type: string, listener: (event: Event) => void): void {
    if (runsScripts) target.addEventListener(type, listener, { capture: true, passive: true });
  }

  /** These events do not leave the shadow tree that they happen in. */
  const LOCAL_EVENTS = ['scroll', 'load', 'transitionrun', 'animationstart', 'toggle'];
  function observe(root: Document | ShadowRoot): void {
    if (runsScripts)
      observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
    if (!(root instanceof ShadowRoot) || shadowRoots.has(root)) return;
    shadowRoots.add(root);
    for (const [type, listener] of listeners) if (LOCAL_EVENTS.includes(type)) listen(root, type, listener);
  }

  function findShadowRoots(root: Document | ShadowRoot): void {
    observe(root);
    for (const { shadowRoot } of root.querySelectorAll('*')) if (shadowRoot) findShadowRoots(shadowRoot);
  }

  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (init) {
    const root = attachShadow.call(this, init);
    closedRoots.set(this, root);
    observe(root);
    return root;
  };

  function on(types: string[], listener: (event: Event) => void): void {
    for (const type of types) {
      listeners.push([type, listener]);
      listen(window, type, listener);
    }
  }

  const tasks: (() => void)[] = [];
  const channel = new MessageChannel();
  if (runsScripts) channel.port1.onmessage = () => tasks.shift()?.();
  const nextTask = () =>
    new Promise<void>((resolve) => {
      if (!runsScripts) return resolve();
      tasks.push(resolve);
      channel.port2.postMessage(0);
    });

  function renderedParent(node: Element): Element | null {
    return node.assignedSlot ?? node.parentElement ?? (node.getRootNode() as ShadowRoot).host ?? null;
  }

  on(
    [...LOCAL_EVENTS.filter((type) => type !== 'scroll'), 'input', 'focusin', 'focusout', 'resize'],
    noteChange,
  );
  // A scroll brings other elements under the mouse.
  on(['scroll', 'pointerover'], noteScroll);
  observe(document);
  let searched: Element | undefined;
  let isPaintLate = false;
  /** A document that waits for a style sheet or for its body draws nothing, and a screenshot of it never comes. */
  const isRenderBlocked = () => isPaintLate && document.readyState !== 'complete';

  return {
    natives,
    state,
    on,
    noteChange,
    noteScroll,
    nextTask,
    runsScripts,
    hasOwnClock: Boolean(clock),

    /** A browser draws no frames for a hidden frame, so the wait is bounded. */
    nextPaint: () =>
      new Promise<void>((resolve) => {
        if (!runsScripts || isRenderBlocked()) return resolve();
        const timer = natives.setTimeout(
          () => {
            isPaintLate = true;
            resolve();
          },
          window === top ? 2000 : 150,
        );
        natives.requestAnimationFrame(() => {
          natives.clearTimeout(timer);
          isPaintLate = false;
          resolve();
        });
      }),

    isRenderBlocked,

    /** The document and its shadow trees. Those that the parser made are found once it has finished. */
    roots(): (Document | ShadowRoot)[] {
      if (searched !== document.documentElement && document.readyState !== 'loading') {
        searched = document.documentElement;
        findShadowRoots(document);
      }
      return [document, ...[...shadowRoots].filter((root) => root.isConnected)];
    },

    /** The element, then its ancestors as they are drawn. */
    lineage(element: Element): Element[] {
      const lineage = [];
      for (let node: Element | null = element; node; node = renderedParent(node)) lineage.push(node);
      return lineage;
    },

    /** The element's children as they are drawn. */
    childrenOf(element: Element): Node[] {
      const assigned = element instanceof HTMLSlotElement ? element.assignedNodes() : [];
      const parent = element.shadowRoot ?? closedRoots.get(element) ?? element;
      return assigned.length > 0 ? assigned : [...parent.childNodes];
    },

    cameFromLastAction: (element: Element) => state.actions > 0 && touchedAt.get(element) === state.actions,

    focused(): Element | null {
      let element = document.activeElement;
      const inside = (host: Element) => (host.shadowRoot ?? closedRoots.get(host))?.activeElement;
      while (element && inside(element)) element = inside(element) ?? null;
      return element;
    },
  };
}

export type ChangeWatcher = ReturnType<typeof createChangeWatcher>;
