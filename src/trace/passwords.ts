/** Finds the passwords in a trace before anything is drawn, and keeps them out of the pages that are filmed. */
import { NAMES_PASSWORD, Redactor } from '../util/redaction';
import type { DomNode } from './read/dom';
import type { Attributes } from './read/sanitize';
import type { Trace, TraceCall } from './read/trace';

const VALUE = '__playwright_value_';
/** Attributes that a page may draw. */
const DRAWN = /^(value|placeholder|title|alt|label|aria-label|data-.*|__playwright_value_)$/;

const isPasswordField = ({ type = '', autocomplete = '' }: Attributes) =>
  /^password$/i.test(type) || /-password$/i.test(autocomplete);

const fieldNames = ({ id, name }: Attributes) =>
  [id && `#${id}`, name && `@${name}`].flatMap((key) => key || []);

export class Passwords {
  /** Knows nothing but passwords. A masked text may be drawn where no mask lies. */
  private readonly finder = new Redactor();
  /** The ids and names of password fields, by which one is known after the page has revealed it. */
  private readonly names = new Set<string>();

  /** Tells `redactor` each password. */
  constructor(
    private readonly trace: Trace,
    private readonly redactor: Redactor,
  ) {
    const fields = trace.dom.nodes.flatMap((node) =>
      typeof node === 'object' && VALUE in node[1] ? [node[1]] : [],
    );
    for (const name of fields.filter(isPasswordField).flatMap(fieldNames)) this.names.add(name);
    const typed = trace.calls.map((call) => this.typedPassword(call));
    const values = [
      ...new Set(fields.filter((field) => this.holdsPassword(field)).map((field) => field[VALUE] ?? '')),
    ].sort();
    // The first keys of a password would be found in every text.
    const whole = values.filter((value, index) => !values[index + 1]?.startsWith(value));
    const prompted = trace.dialogs.map(({ event }) =>
      NAMES_PASSWORD.test(event.message) ? event.value : undefined,
    );
    const logins = [...trace.pages.values()].map(({ options }) => options.httpCredentials?.password);
    for (const password of [...whole, ...typed, ...prompted, ...logins]) if (password) this.add(password);
  }

  add(password: string): void {
    this.finder.add(password, 'password');
    this.redactor.add(password, 'password');
  }

  /** A password that is an ordinary word, such as "admin", stays where the page has that word. */
  scrub(text: string): string {
    return this.finder.redactAuthorText(text);
  }

  holdsPassword(field: Attributes): boolean {
    return isPasswordField(field) || fieldNames(field).some((name) => this.names.has(name));
  }

  /** The node as it may be drawn. */
  scrubNode(node: DomNode): DomNode {
    if (typeof node === 'string') return this.scrub(node);
    const [tag, attributes, children] = node;
    const isSecret = VALUE in attributes && this.holdsPassword(attributes);
    const entries = Object.entries(attributes).map(([name, value]) => {
      if (isSecret && (name === VALUE || name === 'value')) return [name, '•'.repeat(value.length)];
      return [name, DRAWN.test(name) ? this.scrub(value) : value];
    });
    return [tag, Object.fromEntries(entries), children];
  }

  /** The page may have emptied the field, or gone, before the next snapshot. */
  private typedPassword({ method, params, inputs }: TraceCall): string | undefined {
    const text = params.value ?? params.text;
    if ((method !== 'fill' && method !== 'type') || typeof text !== 'string' || text.length < 2)
      return undefined;
    const frame = [...(inputs.at(-1)?.frames.values() ?? [])].find(({ target }) => target);
    const field = frame?.target && this.trace.dom.at(frame.root, frame.target);
    const isKnown = typeof field === 'object' && VALUE in field[1];
    return (isKnown ? this.holdsPassword(field[1]) : NAMES_PASSWORD.test(String(params.selector)))
      ? text
      : undefined;
  }
}
