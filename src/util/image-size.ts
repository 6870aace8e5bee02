import { imageMeta } from 'image-meta';
import type { Size } from './geometry';

/** Undefined if the content is not an image. */
export function imageSize(content: Uint8Array): (Size & { type?: string }) | undefined {
  try {
    const { width, height, type } = imageMeta(content);
    return width && height ? { width, height, type } : undefined;
  } catch {
    return undefined;
  }
}
