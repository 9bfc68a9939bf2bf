import type { Model } from '../model/model.js';
import type { Graph } from './components.js';

/** From each state to the choices that can lead to it, with the state that owns each choice. */
export interface ReversedChoices extends Graph {
  readonly owner: Int32Array;
}

/** Which choices and transitions a model has. */
export type Shape = Pick<Model, 'stateCount' | 'choiceStart' | 'transitionStart' | 'target'>;

/** Only the choices marked in `included`, if that is given. */
export function reversedChoices(model: Shape, included: Uint8Array | undefined): ReversedChoices {
  const { stateCount, choiceStart, transitionStart, target } = model;
  const owner = new Int32Array(choiceStart[stateCount]);
  const start = new Int32Array(stateCount + 2);
  for (let state = 0; state < stateCount; state++) {
    for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
      owner[choice] = state;
      if (included !== undefined && included[choice] === 0) continue;
      for (let t = transitionStart[choice]; t < transitionStart[choice + 1]; t++) start[target[t] + 2]++;
    }
  }
  for (let state = 0; state < stateCount; state++) start[state + 2] += start[state + 1];
  const sources = new Int32Array(start[stateCount + 1]);
  for (let choice = 0; choice < owner.length; choice++) {
    if (included !== undefined && included[choice] === 0) continue;
    for (let t = transitionStart[choice]; t < transitionStart[choice + 1]; t++)
      sources[start[target[t] + 1]++] = choice;
  }
  return { start: start.subarray(0, stateCount + 1), target: sources, owner };
}
