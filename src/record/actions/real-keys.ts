/** Decides which of a call's real keys are captured. It counts keys and never time, so each run decides alike. */
import type { Frame } from '@playwright/test';
import type { Handle } from '../agent-calls';
import { boxOf } from '../element-geometry';
import type { Action, FilmedCall } from './call';
import { KeyPictures } from './key-pictures';

/** The whole page is looked at after this many keys, for changes that the page's agent cannot notice. */
const KEYS_BETWEEN_LOOKS = 10;
/** What changes with every key, such as a counter, is captured about this often in one call. */
const REPEATS_SHOWN = 20;

export class RealKeys {
  private readonly pictures: KeyPictures;
  private frame: Frame | null | undefined;
  private count = 0;
  private sinceLook = 0;
  private hasUnseenChange = false;
  private expectedEcho = false;
  /** The page has done something unexpected with a key, as a formatted field does. */
  private isUnpredictable = false;

  constructor(
    private readonly call: FilmedCall,
    action: Action,
    private readonly element: Handle,
    private readonly total: number,
    private readonly isSecret: boolean,
  ) {
    this.pictures = new KeyPictures(call, action, element);
  }

  /** Call it in the queue, once the page has reacted to a key. `next` is typed before the next call. */
  async film(next: string): Promise<void> {
    const { call, pictures, total } = this;
    const isFirst = this.count++ === 0;
    if (isFirst && total > 1) this.frame = await this.element.ownerFrame();
    const options = { isFirst, secret: this.isSecret };
    const key = this.frame
      ? await call.state.pageSet.askFrame(this.frame, 'readKey', next, options)
      : undefined;
    this.isUnpredictable ||= this.expectedEcho && !key?.onlyAdds;
    this.expectedEcho = key?.expectsEcho === true;
    this.hasUnseenChange ||= key?.reaction !== undefined;
    this.sinceLook++;

    const lookAfter = this.hasUnseenChange ? Math.ceil(total / REPEATS_SHOWN) : KEYS_BETWEEN_LOOKS;
    if (
      !key?.isInPlace ||
      !next ||
      key.reaction === 'new' ||
      this.sinceLook >= lookAfter ||
      !pictures.canSkip
    ) {
      this.sinceLook = 0;
      this.hasUnseenChange = false;
      return pictures.capture(key, { inMotion: true });
    }
    if (key.onlyAdds && key.expectsEcho && !this.isUnpredictable) return pictures.skip(key);
    return pictures.capture(key, { part: await boxOf(call.page, this.element) });
  }
}
