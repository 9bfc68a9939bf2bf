/**
 * τ is finite for every policy exactly when there is no trap: a non-empty set of states in each of which some
 * action has all its successors inside the set and none of its transitions in T.
 */
import { stronglyConnectedComponents } from '../graph/components.js';
import { IntegerList } from '../model/growing.js';
import { choiceCount, type Model } from '../model/model.js';

/** States in rising order, and in each the choice that keeps the process among them without stopping. */
export interface Trap {
  readonly states: Int32Array;
  readonly choices: Int32Array;
}

/** The largest trap, as a greatest fixed point. It shrinks as transitions are stopped, in linear time overall. */
class LargestTrap {
  /** 1 for each choice that stops nowhere and stays in the trap. */
  readonly traps: Uint8Array;
  /** For each state, how many such choices it has. */
  readonly trapping: Int32Array;
  private readonly stateOf: Int32Array;
  /** For each state, the unstopped choices that lead to it. */
  private readonly arrivalStart: Int32Array;
  private readonly arrivals: Int32Array;
  /** States that have left the trap, and whose arrivals are yet to follow. */
  private readonly leaving = new IntegerList();

  constructor(model: Model, stops: Uint8Array) {
    const { stateCount, choiceStart, transitionStart, target } = model;
    this.traps = new Uint8Array(choiceCount(model));
    this.stateOf = new Int32Array(this.traps.length);
    this.trapping = new Int32Array(stateCount);
    const start = (this.arrivalStart = new Int32Array(stateCount + 1));
    for (let state = 0; state < stateCount; state++) {
      for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
        const end = transitionStart[choice + 1];
        let transition = transitionStart[choice];
        while (transition < end && !stops[transition]) transition++;
        if (transition < end) continue;
        this.traps[choice] = 1;
        this.stateOf[choice] = state;
        this.trapping[state]++;
        for (transition = transitionStart[choice]; transition < end; transition++) start[target[transition]]++;
      }
      if (this.trapping[state] === 0) this.leaving.push(state);
    }
    for (let state = 0; state < stateCount; state++) start[state + 1] += start[state];
    this.arrivals = new Int32Array(start[stateCount]);
    for (let choice = 0; choice < this.traps.length; choice++) {
      if (!this.traps[choice]) continue;
      for (let transition = transitionStart[choice]; transition < transitionStart[choice + 1]; transition++) {
        this.arrivals[--start[target[transition]]] = choice;
      }
    }
    this.settle();
  }

  /** Notes that the choice no longer traps. `settle` draws the consequences. */
  release(choice: number): void {
    if (!this.traps[choice]) return;
    this.traps[choice] = 0;
    if (--this.trapping[this.stateOf[choice]] === 0) this.leaving.push(this.stateOf[choice]);
  }

  settle(): void {
    const { leaving, arrivalStart, arrivals } = this;
    while (leaving.length > 0) {
      const state = leaving.items[--leaving.length];
      for (let arrival = arrivalStart[state]; arrival < arrivalStart[state + 1]; arrival++) {
        this.release(arrivals[arrival]);
      }
    }
  }
}

/** The closed classes of the chain that takes one trapping choice in each state, smallest first. Each is a trap. */
function closedTraps(model: Model, { traps }: LargestTrap, most: number): Trap[] {
  const { stateCount, choiceStart, transitionStart, target } = model;
  const chosen = new Int32Array(stateCount).fill(-1);
  const start = new Int32Array(stateCount + 1);
  const edges = new IntegerList();
  for (let state = 0; state < stateCount; state++) {
    // The fewer other states a choice leads to, the smaller the trap is likely to be.
    let fewest = Infinity;
    for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
      if (!traps[choice]) continue;
      let others = 0;
      for (let t = transitionStart[choice]; t < transitionStart[choice + 1]; t++) if (target[t] !== state) others++;
      if (others < fewest) [chosen[state], fewest] = [choice, others];
    }
    const choice = chosen[state];
    if (choice >= 0) for (let t = transitionStart[choice]; t < transitionStart[choice + 1]; t++) edges.push(target[t]);
    start[state + 1] = edges.length;
  }
  const graph = { start, target: edges.finish() };
  const components = stronglyConnectedComponents(graph);
  const { closed, members, start: first } = components;
  const found: number[] = [];
  for (let component = 0; component < components.count; component++) {
    if (closed[component] && chosen[members[first[component]]] >= 0) found.push(component);
  }
  found.sort((a, b) => first[a + 1] - first[a] - (first[b + 1] - first[b]) || members[first[a]] - members[first[b]]);
  return found.slice(0, most).map((component) => {
    const states = members.slice(first[component], first[component + 1]);
    return { states, choices: states.map((state) => chosen[state]) };
  });
}

/** Up to `most` small traps that share no state, smallest first. None exactly if τ is finite for every policy. */
export function findTraps(model: Model, stops: Uint8Array, most: number): Trap[] {
  const largest = new LargestTrap(model, stops);
  return largest.traps.includes(1) ? closedTraps(model, largest, most) : [];
}

export function findTrap(model: Model, stops: Uint8Array): Trap | undefined {
  return findTraps(model, stops, 1)[0];
}
