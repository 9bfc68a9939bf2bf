import { readFileSync } from 'node:fs';
import { checkText } from '../../../language-server/check.js';
import { actionName } from '../../../solver/model/model.js';
import { modelOf } from '../../support/models.js';
import { seeded, tieRidden } from '../../support/random-models.js';

export function modelFrom(text, set?) {
  const { model, diagnostics } = checkText(text, { set });
  if (!model) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  return model;
}

export const exampleText = (name) => readFileSync(new URL(`../../../examples/${name}.mdp`, import.meta.url), 'utf8');
export const example = (name, set?) => modelFrom(exampleText(name), set);
export const actionsOf = (model, policy) => Array.from(policy, (choice) => actionName(model, choice));

/** Tie-ridden, unless `rewards` spreads the rewards over that many values. Every other model is one of costs. */
export function randomModels(count, { seed, states, rewards = 0 }) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, index) => {
    const specs = tieRidden(random, 2 + random(states - 1));
    if (rewards > 0) specs.flat().forEach((action) => (action.reward = random(rewards)));
    return { model: { ...modelOf(specs), sense: index % 2 === 0 ? 'max' : 'min' }, text: JSON.stringify(specs) };
  });
}
