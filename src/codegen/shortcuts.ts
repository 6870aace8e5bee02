import type { UserAction } from './user-action';

/** Playwright presses `ControlOrMeta` as Meta on a Mac and as Control elsewhere. */
function portableKeys(keys: string[], platform: NodeJS.Platform): string[] {
  // Control and Meta together would become one key on the other system.
  if (keys.includes('Control') && keys.includes('Meta')) return keys;
  const shortcutKey = platform === 'darwin' ? 'Meta' : 'Control';
  return keys.map((key) => (key === shortcutKey ? 'ControlOrMeta' : key));
}

/** Names the modifiers of a key press or a click so that the step replays on any operating system. */
export function withPortableShortcut(action: UserAction, platform = process.platform): UserAction {
  if (action.kind === 'press')
    return { ...action, key: portableKeys(action.key.split('+'), platform).join('+') };
  if (action.kind !== 'click' || !action.modifiers) return action;
  return { ...action, modifiers: portableKeys(action.modifiers, platform) };
}
