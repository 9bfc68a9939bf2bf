import { hasManyActions, type Model } from '../model/model.js';
import { orderedTau } from './ordered.js';
import type { StoppingRule } from './stopping-time.js';

/**
 * Gauss-Seidel in an order chosen anew for each step, which is the paper's for its own T. With many actions, that
 * second pass over them costs more than the evaluations that it could save, and Howard's rule is taken.
 */
export function automaticRule(model: Model): StoppingRule {
  if (!hasManyActions(model)) return (sweepOrder) => orderedTau(model, 'ordered', sweepOrder());
  const howard = orderedTau(model, 'howard');
  return () => howard;
}
