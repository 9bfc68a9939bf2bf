/** Turns a file's content into one decision problem: `--reward`, `--min` or `--max`, and `--until`. */
import { quote } from '../../language-server/text/wording.js';
import { RequestError } from '../../solver/errors.js';
import { IntegerList } from '../../solver/model/growing.js';
import { nameOf } from '../../solver/model/names.js';
import { NumbersBuilder, type Numbers } from '../../solver/model/numbers.js';
import { actionNamesOf, labelOf, STAY, type Content, type RewardModel, type Structure } from './content.js';
import * as F from './fractions.js';
import { listed } from './wording.js';

export interface Selection {
  /** A reward model's name, `steps` or `action:NAME`. By default the first of the file. */
  readonly reward?: string;
  readonly sense?: Content['sense'];
  /** Labels or names of states, or several of them joined by commas. */
  readonly until?: readonly string[];
}

/** The result has a reward model, and the chosen one first. */
export function select(content: Content, { reward, sense = content.sense, until = [] }: Selection): Content {
  const chosen = rewardModelOf(content, reward);
  const rewards = [chosen, ...content.rewards.filter((other) => other !== chosen)];
  const selected = { ...content, sense, rewards };
  return until.length === 0 ? selected : endingIn(selected, statesOf(content, until));
}

function rewardModelOf({ structure, rewards }: Content, name: string | undefined): RewardModel {
  const derived = (name: string, isEarned: (choice: number) => boolean): RewardModel => ({
    name,
    amounts: F.numbersOf(structure.action.length, (choice) => (isEarned(choice) ? F.ONE : F.ZERO)),
  });
  if (name === undefined) return rewards[0] ?? derived('', () => false);
  const named = rewards.find((model) => model.name === name);
  if (named) return named;
  if (name === 'steps') return derived(name, () => true);
  if (!name.startsWith('action:')) {
    const names = [...rewards.map((model) => model.name).filter(Boolean), 'steps', 'action:NAME'];
    throw new RequestError(`There is no reward model ${quote(name)}. There are: ${listed(names, 20)}.`);
  }
  const wanted = name.slice('action:'.length);
  const actions = actionNamesOf(structure);
  const matches = actions.map((action) => action === wanted || labelOf(action) === wanted);
  if (matches.includes(true)) return derived(name, (choice) => matches[structure.action[choice]]);
  throw new RequestError(
    `There is no action ${quote(wanted)}. There are: ${listed([...new Set(actions.map(labelOf))], 20)}.`,
  );
}

/** 1 for each state that is meant. */
function statesOf({ structure, labels }: Content, until: readonly string[]): Uint8Array {
  const { stateCount, stateNames } = structure;
  let byName: Map<string, number> | undefined;
  const find = (name: string): readonly number[] | undefined => {
    if (labels.has(name)) return labels.get(name);
    byName ??= new Map(Array.from({ length: stateCount }, (_, state) => [nameOf(stateNames, state), state]));
    return byName.has(name) ? [byName.get(name)!] : undefined;
  };
  const isMeant = new Uint8Array(stateCount);
  for (const list of until) {
    const parts = list.split(',');
    // A name such as `x=1,y=2` has commas of its own, so the longest run of parts that names something counts.
    for (let from = 0, to = parts.length; from < parts.length;) {
      const name = parts.slice(from, to).join(',');
      const states = find(name) ?? find(name.trim());
      if (states) [from, to] = [to, parts.length];
      else if (--to === from) {
        const known = labels.size > 0 ? `The labels are ${listed([...labels.keys()], 20)}` : 'The model has no labels';
        throw new RequestError(
          `There is no label or state ${quote(name)}. ${known}; its first state is ${quote(nameOf(stateNames, 0))}.`,
        );
      }
      for (const state of states ?? []) isMeant[state] = 1;
    }
  }
  return isMeant;
}

/** Each of these states gets one free action that stays there, in place of its own. */
function endingIn(content: Content, isEnd: Uint8Array): Content {
  const old = content.structure;
  const names = actionNamesOf(old);
  const stay = names.includes(STAY) ? names.indexOf(STAY) : names.push(STAY) - 1;
  const [choiceStart, transitionStart, action, origin] = Array.from({ length: 4 }, () => new IntegerList());
  const target = new IntegerList(old.target.length);
  const probability = new NumbersBuilder(old.target.length);
  for (let state = 0; state < old.stateCount; state++) {
    choiceStart.push(action.length);
    if (isEnd[state]) {
      transitionStart.push(target.length);
      action.push(stay);
      origin.push(-1);
      target.push(state);
      F.pushTo(probability, F.ONE);
      continue;
    }
    for (let choice = old.choiceStart[state]; choice < old.choiceStart[state + 1]; choice++) {
      transitionStart.push(target.length);
      action.push(old.action[choice]);
      origin.push(choice);
      for (let transition = old.transitionStart[choice]; transition < old.transitionStart[choice + 1]; transition++) {
        target.push(old.target[transition]);
        F.pushTo(probability, F.fractionAt(old.probability, transition));
      }
    }
  }
  choiceStart.push(action.length);
  transitionStart.push(target.length);
  const kept = (amounts: Numbers): Numbers =>
    F.numbersOf(origin.length, (choice) =>
      origin.items[choice] < 0 ? F.ZERO : F.fractionAt(amounts, origin.items[choice]),
    );
  const structure: Structure = {
    ...old,
    choiceStart: choiceStart.finish(),
    transitionStart: transitionStart.finish(),
    target: target.finish(),
    probability: probability.finish(),
    action: action.finish(),
    actionNames: { kind: 'listed', names },
  };
  return {
    ...content,
    structure,
    rewards: content.rewards.map(({ name, amounts }) => ({ name, amounts: kept(amounts) })),
  };
}
