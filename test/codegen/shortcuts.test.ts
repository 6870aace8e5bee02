import { expect, test } from 'vitest';
import { withPortableShortcut } from '../../src/codegen/shortcuts';

test.each([
  ['darwin', 'Meta+k', 'ControlOrMeta+k'],
  ['darwin', 'Meta+Shift+Enter', 'ControlOrMeta+Shift+Enter'],
  ['darwin', 'Control+k', 'Control+k'],
  ['darwin', 'Control+Meta+f', 'Control+Meta+f'],
  ['linux', 'Control++', 'ControlOrMeta++'],
  ['linux', 'Meta+k', 'Meta+k'],
  ['win32', 'Control+Alt+Delete', 'ControlOrMeta+Alt+Delete'],
  ['win32', '+', '+'],
] as const)('on %s, %s is written as %s, for a key and for a click', (platform, pressed, written) => {
  const click = (keys: string): any => ({ kind: 'click', modifiers: keys.match(/\w+(?=\+)/g) ?? undefined });
  expect(withPortableShortcut({ kind: 'press', key: pressed }, platform)).toEqual({
    kind: 'press',
    key: written,
  });
  expect(withPortableShortcut(click(pressed), platform)).toEqual(click(written));
});
