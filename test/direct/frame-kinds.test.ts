import { expect, test } from 'vitest';
import { classifyFrames } from '../../src/direct/frame-kinds';
import { box, Script } from './staging';
import { moves } from './views';

test('a camera move is fast at first, slow at its end, and rests on its last frame', () => {
  const edit = [220, 290, 360]
    .reduce((script, y) => script.fill(box(480, y, 320, 40), 12), new Script().navigate())
    .edit();
  const { startFrame } = moves(edit).at(-1);
  const kinds = classifyFrames(edit, { startFrame: startFrame + 1, endFrame: startFrame + 39 });
  expect(kinds.join(' ')).toMatch(/^(fast ){6,}(passing ){6,}resting repeat repeat$/);
});
