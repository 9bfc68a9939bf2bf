import { setFlagsFromString } from 'node:v8';

/**
 * V8 optimises a WebAssembly function only after it has run for a while, and many of the solver's kernels run just
 * once, at a third of the speed. With these flags it optimises them in the background while the model is read.
 * They hold for the whole process, so they are for our own programs and not for the library.
 */
export function tuneEngine(): void {
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-lazy-compilation');
}
