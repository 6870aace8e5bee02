/** Runs in the page. Turns off `:hover` rules for a moment, to read how an element under the mouse looks without them. */
export function createHoverRules() {
  /** Not the end of a class name such as `md\:hover\:underline`. */
  const HOVER = /(?<!\\):hover/g;
  /** Turning these off and on again would restart an animation, or lose a scroll position. */
  const HAS_SIDE_EFFECT = /[{;]\s*(all|animation|content|display|overflow|position)\b/;

  function rulesIn(parent: CSSStyleSheet | CSSRule): CSSRule[] {
    try {
      const holder = parent instanceof CSSImportRule ? parent.styleSheet : (parent as CSSGroupingRule);
      return [...(holder?.cssRules ?? [])];
    } catch {
      // A style sheet from another origin cannot be read.
      return [];
    }
  }

  function fullSelector({ selectorText, parentRule }: CSSStyleRule): string {
    let outer = parentRule;
    while (outer && !(outer instanceof CSSStyleRule)) outer = outer.parentRule;
    const own = selectorText.replace(/::(before|after)/g, '');
    const parent = outer && `:is(${fullSelector(outer)})`;
    return parent ? own.replace(/(?<!\\)&/g, () => parent) : own;
  }

  function findRules(parent: CSSStyleSheet | CSSRule, elements: Element[]): CSSStyleRule[] {
    return rulesIn(parent).flatMap((rule) => {
      const inner = findRules(rule, elements);
      if (!(rule instanceof CSSStyleRule) || rule.selectorText.search(HOVER) < 0) return inner;
      const selector = `:is(${fullSelector(rule)})`;
      const applies = elements.some((element) => element.matches(selector));
      return applies && !HAS_SIDE_EFFECT.test(rule.cssText) ? [rule, ...inner] : inner;
    });
  }

  return {
    /** Runs `read` without the hover rules of these elements. They are back before a script or a paint can see that. */
    withoutHover(elements: Element[], read: () => void): void {
      const roots = new Set(elements.map((element) => element.getRootNode() as Document | ShadowRoot));
      const rules = [...roots]
        .flatMap((root) => [...root.styleSheets, ...root.adoptedStyleSheets])
        .flatMap((sheet) => findRules(sheet, elements))
        .map((rule) => ({ rule, selector: rule.selectorText }));
      try {
        for (const { rule, selector } of rules) rule.selectorText = selector.replace(HOVER, ':hover:not(*)');
        read();
      } finally {
        for (const { rule, selector } of rules) rule.selectorText = selector;
      }
    },
  };
}

export type HoverRules = ReturnType<typeof createHoverRules>;
