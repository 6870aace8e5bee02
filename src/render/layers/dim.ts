import type { LayerSprite } from '../../direct/sprite';
import { grow } from '../../util/geometry';
import type { Layer } from '../layer';
import { fillRound } from '../shapes';

export const dimLayer: Layer<LayerSprite<'dim'>> = {
  bounds: ({ rect }) => grow(rect, 1),
  draw: (context, { rect, radius }) => fillRound(context, rect, radius, 'rgba(10, 12, 30, 0.22)'),
};
