import type { StoppingChoice } from '../../../solver/analyses/results.js';

export const RULE_NAMES: Record<StoppingChoice, string> = {
  model: "The model's τ",
  howard: 'Howard',
  'gauss-seidel': 'Gauss-Seidel',
  auto: 'Automatic',
};
