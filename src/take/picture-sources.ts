import type { CanvasBox, Picture } from './schema';

/** The canvases to sharpen. `viewportWidth` gives the unit of their boxes. */
export interface SoftCanvases {
  viewportWidth: number;
  boxes: CanvasBox[];
}

/** All that the pixels of a picture depend on. `base` is the id of another source. */
export interface PictureSource extends Pick<Picture, 'image' | 'pieces'> {
  patch?: Omit<NonNullable<Picture['patch']>, 'base'> & { base: string };
  canvases?: SoftCanvases;
}

type IdOf = (index: number) => string;

/** The picture as it was captured. `idOf` gives the id of an earlier picture. Fields that a picture lacks are left out. */
export function capturedSource(
  { image, patch, pieces }: Pick<Picture, 'image' | 'patch' | 'pieces'>,
  idOf: IdOf,
): PictureSource {
  return { image, ...(patch && { patch: { ...patch, base: idOf(patch.base) } }), ...(pieces && { pieces }) };
}

/** The picture as a viewer gets it. */
export function pictureSource(picture: Picture, idOf: IdOf): PictureSource {
  const { canvases: boxes, viewport } = picture;
  const canvases = boxes?.length ? { viewportWidth: viewport.width, boxes } : undefined;
  return { ...capturedSource(picture, idOf), ...(canvases && { canvases }) };
}
