import { actionName } from '../../../solver/model/model.js';
import { modelOf } from '../../support/models.js';
import { seeded, tieRidden } from '../../support/random-models.js';
import { modelFromText, projectText } from '../../support/text.js';

export const exampleText = (name) => projectText(`examples/${name}.mdp`);
export const example = (name, set?) => modelFromText(exampleText(name), set);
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
