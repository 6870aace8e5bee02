import type { Picture } from './schema';

/** All that the pixels of a picture depend on. `base` is the id of another source. */
export interface PictureSource extends Pick<Picture, 'image' | 'pieces'> {
  patch?: Omit<NonNullable<Picture['patch']>, 'base'> & { base: string };
}

/** `idOf` gives the id of an earlier picture. Fields that a picture lacks are left out. */
export function pictureSource(
  { image, patch, pieces }: Pick<Picture, 'image' | 'patch' | 'pieces'>,
  idOf: (index: number) => string,
): PictureSource {
  return { image, ...(patch && { patch: { ...patch, base: idOf(patch.base) } }), ...(pieces && { pieces }) };
}
