import { stronglyConnectedComponents, type Components, type Graph } from '../graph/components.js';
import type { Model, Policy } from './model.js';

export function countChanges(before: Policy, after: Policy): number {
  let changes = 0;
  for (let state = 0; state < before.length; state++) if (before[state] !== after[state]) changes++;
  return changes;
}

export function samePolicy(a: Policy, b: Policy): boolean {
  return a === b || countChanges(a, b) === 0;
}

/** How a policy's chain falls into strongly connected components, and which of them it never leaves. */
export interface ChainStructure extends Components {
  readonly graph: Graph;
  readonly closedCount: number;
}

/** Transitions marked in `stops` are left out. */
export function chainStructure(model: Model, policy: Policy, stops?: Uint8Array): ChainStructure {
  const graph = policyGraph(model, policy, stops);
  const components = stronglyConnectedComponents(graph);
  return { ...components, graph, closedCount: components.closed.reduce((count, isClosed) => count + isClosed, 0) };
}

function policyGraph({ stateCount, transitionStart, target }: Model, policy: Policy, stops?: Uint8Array): Graph {
  let size = 0;
  for (let state = 0; state < stateCount; state++)
    size += transitionStart[policy[state] + 1] - transitionStart[policy[state]];
  const start = new Int32Array(stateCount + 1);
  const edges = new Int32Array(size);
  for (let state = 0, count = 0; state < stateCount; state++) {
    const end = transitionStart[policy[state] + 1];
    for (let t = transitionStart[policy[state]]; t < end; t++) {
      if (stops === undefined || stops[t] === 0) edges[count++] = target[t];
    }
    start[state + 1] = count;
  }
  return { start, target: edges };
}
