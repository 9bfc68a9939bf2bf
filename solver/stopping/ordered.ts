import { transitionCount, type Model } from '../model/model.js';
import type { StoppingTime } from './stopping-time.js';

/** Howard's τ, or that of Gauss-Seidel in the given order of states. Neither needs its set T for a sweep. */
export function orderedTau(
  model: Model,
  kind: 'howard' | 'ordered',
  order: Int32Array = new Int32Array(model.stateCount).map((_, state) => state),
): StoppingTime {
  let stops: Uint8Array | undefined;
  const mark = (): Uint8Array => {
    const { choiceStart, transitionStart, target } = model;
    const marks = new Uint8Array(transitionCount(model)).fill(1);
    if (kind === 'howard') return marks;
    const isPast = new Uint8Array(model.stateCount);
    for (const state of order) {
      for (let t = transitionStart[choiceStart[state]]; t < transitionStart[choiceStart[state + 1]]; t++) {
        marks[t] -= isPast[target[t]];
      }
      isPast[state] = 1;
    }
    return marks;
  };
  return { kind, order, stops: () => (stops ??= mark()) };
}
