import v8 from 'node:v8';
import vm from 'node:vm';

let collect: (() => void) | undefined;

/** For a thread that has just dropped large buffers or canvases. Their handles are small, so V8 would keep them for long. */
export function collectGarbage(): void {
  if (!collect) {
    v8.setFlagsFromString('--expose-gc');
    collect = vm.runInNewContext('gc') as () => void;
  }
  collect();
}
