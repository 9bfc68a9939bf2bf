/**
 * A policy f falls short of the best by the discounted sum of the losses of the actions that it takes:
 *
 *     v* − v_f = Σ βᵗ P_fᵗ loss.
 *
 * No term is negative, so nothing cancels and no tolerance is needed. As β tends to 1, a loss at order k counts at
 * order k − 1 if f returns to it for ever, and at order k if it does not.
 */
import * as Q from '../arithmetic/rational.js';
import type { Scalar, Vector } from '../arithmetic/scalar.js';
import { AVERAGE, BIAS, type Criterion } from '../criterion.js';
import { evaluatePolicy } from '../evaluate.js';
import { closedComponents, stronglyConnectedComponents } from '../graph/components.js';
import type { Model, Policy } from '../model/model.js';
import { NO_LOSS, type Solution } from '../solution.js';
import { solve } from '../solve.js';
import type { AnalysisOptions } from './options.js';
import type { PolicyComparison } from './results.js';
