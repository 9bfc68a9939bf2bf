import { stronglyConnectedComponents } from '../graph/components.js';
import { transitionCount, type Model } from '../model/model.js';
import type { StopRule } from '../solution.js';
import { automaticRule } from './automatic.js';
import { orderedTau } from './ordered.js';

/** A finite stopping time, prepared for the improvement step. */
export interface StoppingTime {
  /**
   * `howard`: every transition stops. `ordered`: a transition stops unless it leads to an earlier state of `order`.
   * `acyclic`: the unstopped transitions are some of those. `cyclic`: they have a cycle.
   */
  readonly kind: 'howard' | 'ordered' | 'acyclic' | 'cyclic';
  /** The order in which to sweep the states. */
  readonly order: Int32Array;
  /** 1 for each transition in T. */
  stops(): Uint8Array;
}

/** Gives τ for one improvement step. It may ask for an order of the states that suits the step. */
export type StoppingRule = (sweepOrder: () => Int32Array) => StoppingTime;

/** The rule asked for, else the model's own stopping set, else the automatic one. */
export function stoppingRule(model: Model, rule: StopRule | undefined): StoppingRule {
  if (isAutomatic(model, rule)) return automaticRule(model);
  let tau: StoppingTime | undefined;
  return () => (tau ??= rule && rule !== 'auto' ? namedTau(model, rule) : declaredTau(model, model.stops!));
}

export function isAutomatic(model: Model, rule: StopRule | undefined): boolean {
  return rule ? rule === 'auto' : !model.stops;
}

/** 1 for each transition in the rule's stopping set. The automatic rule has none: it changes from step to step. */
export function stoppingSet(model: Model, rule: Exclude<StopRule, 'auto'>): Uint8Array {
  return namedTau(model, rule).stops();
}

function namedTau(model: Model, rule: Exclude<StopRule, 'auto'>): StoppingTime {
  return orderedTau(model, rule === 'howard' ? 'howard' : 'ordered');
}

function declaredTau(model: Model, stops: Uint8Array): StoppingTime {
  const { stateCount, choiceStart, transitionStart, target } = model;
  const start = new Int32Array(stateCount + 1);
  const edges = new Int32Array(transitionCount(model));
  let count = 0;
  let hasLoop = false;
  for (let state = 0; state < stateCount; state++) {
    for (let t = transitionStart[choiceStart[state]]; t < transitionStart[choiceStart[state + 1]]; t++) {
      if (stops[t] === 1) continue;
      edges[count++] = target[t];
      hasLoop ||= target[t] === state;
    }
    start[state + 1] = count;
  }
  const components = stronglyConnectedComponents({ start, target: edges });
  const kind = count === 0 ? 'howard' : hasLoop || components.count < stateCount ? 'cyclic' : 'acyclic';
  return { kind, order: components.members, stops: () => stops };
}
