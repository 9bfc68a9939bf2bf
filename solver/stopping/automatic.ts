import { fallingOrder } from '../graph/orders.js';
import { choiceCount, transitionCount, type Model } from '../model/model.js';
import { orderedTau } from './ordered.js';
import type { StoppingRule } from './stopping-time.js';

/** With this many actions in a state, a second pass over them costs more than the evaluations that it could save. */
const MANY_ACTIONS = 32;

/**
 * Gauss-Seidel with the states in falling order of their current value. Good actions lead to better states, so an
 * improvement found there reaches the states behind it in the same step. Every step is the paper's for its own T.
 */
export function automaticRule(model: Model): StoppingRule {
  if (choiceCount(model) > MANY_ACTIONS * model.stateCount && transitionCount(model) > 0) {
    const howard = orderedTau(model, 'howard');
    return () => howard;
  }
  return (potential) => orderedTau(model, 'ordered', fallingOrder(potential()));
}
