/** Assertions that have passed, until the take shows what each passed on and says where its element is. */
import type { EventOf } from '../take/schema';
import type { EventLog } from './event-log';

type Assertion = EventOf<'assertion'>;

export interface Subject {
  /** Equal for two assertions about one element. */
  key: string;
  value?: string;
  /** Whether it looks for a text in the element, by a string or a pattern. */
  hasText?: boolean;
  /** `inView` is false for an element that a scroll might show better. */
  describe(): Promise<Partial<Assertion>>;
  /** Scrolls the element into view on camera. */
  scrollTo(): Promise<void>;
}

/** A loop of assertions, as in `toPass`, shows only its last ones. */
const MAX_PENDING = 12;

export class PassedAssertions {
  /** The last one passed on a state that has not been captured. */
  isUnfilmed = false;
  private pending: { event: Assertion; subject: Subject }[] = [];

  constructor(private readonly log: EventLog) {}

  /** The first one that keeps later cues waiting. */
  get first(): Assertion | undefined {
    return this.pending[0]?.event;
  }

  add(subject: Subject): void {
    this.isUnfilmed = true;
    const last = this.pending.at(-1);
    if (last?.subject.key === subject.key && this.log.lastCue === last.event) {
      last.event.value = subject.value ?? last.event.value;
      if (subject.hasText) last.subject = subject;
      return;
    }
    const event: Assertion = { type: 'assertion', value: subject.value };
    this.log.cue(event);
    this.pending.push({ event, subject });
    if (this.pending.length > MAX_PENDING) this.log.remove(this.pending.shift()?.event as Assertion);
  }

  /**
   * Measures each element, and adds its event to the take. `outOfView` says what becomes of one that is not in view:
   * it stays pending with those after it, is added as it is, or is first shown by that function.
   */
  async release(
    outOfView: 'keep' | 'add' | ((subject: Subject) => Promise<Partial<Assertion>>),
  ): Promise<void> {
    for (const { event, subject } of [...this.pending]) {
      let facts = this.log.isWaiting(event) ? await subject.describe() : {};
      if (facts.inView === false && outOfView === 'keep') return;
      if (facts.inView === false && typeof outOfView === 'function') {
        this.log.releaseCues(event);
        facts = await outOfView(subject);
      }
      this.pending.shift();
      this.log.releaseCuesThrough(Object.assign(event, facts));
    }
  }
}
