/**
 * An action that loses first at order n + 1 is still taken by some n-discount optimal policy if that policy can leave
 * its state s for good. That is so exactly when, with s removed, a successor leads along actions that lose at no order
 * up to n into an end component of actions that lose at no order up to n + 1.
 */
import { keepInside } from './graph/inside.js';
import { reversedChoices, type ReversedChoices } from './graph/reversed.js';
import { stateOfChoice, type Model, type Policy } from './model/model.js';
import { chainStructure, type ChainStructure } from './model/policy.js';
import { Verdict, type Solution } from './solution.js';

const tests = new WeakMap<Solution, AlsoOptimalTest>();

/** The choice's verdict, never `Untested`. In a large model this may search the whole graph. */
export function verdictOf(model: Model, solution: Solution, choice: number): Verdict {
  if (solution.verdict[choice] !== Verdict.Untested) return solution.verdict[choice] as Verdict;
  let test = tests.get(solution);
  if (!test) tests.set(solution, (test = new AlsoOptimalTest(model, solution.policy, solution.verdict)));
  return test.verdict(stateOfChoice(model, choice), choice);
}

export class AlsoOptimalTest {
  private readonly chain: ChainStructure;
  private readonly isOptimal: Uint8Array;
  /** Only where optimal actions tie; otherwise the end components are the policy's recurrent classes. */
  private readonly optimal: ReversedChoices | undefined;
  /** The removed state, and for each other: 1 if it leads to such an end component, −1 if not, 0 if not yet known. */
  private removed: number = -1;
  private readonly leads: Int8Array;
  private hasGoal: boolean = false;
  private readonly queue: Int32Array;
  private readonly parent: Int32Array;

  /** In `standing`, the choices that lose first at order n + 1 are `Untested`. */
  constructor(
    private readonly model: Model,
    private readonly policy: Policy,
    private readonly standing: Uint8Array,
  ) {
    this.chain = chainStructure(model, policy);
    this.isOptimal = standing.map((verdict) => +(verdict === Verdict.Optimal));
    const optimalCount = this.isOptimal.reduce((count, isOptimal) => count + isOptimal, 0);
    if (optimalCount > model.stateCount) this.optimal = reversedChoices(model, this.isOptimal);
    this.leads = new Int8Array(model.stateCount);
    this.queue = new Int32Array(model.stateCount);
    this.parent = new Int32Array(model.stateCount);
  }

  verdict(state: number, choice: number): Verdict {
    const { transitionStart, target } = this.model;
    if (state !== this.removed) this.remove(state);
    for (let t = transitionStart[choice]; this.hasGoal && t < transitionStart[choice + 1]; t++) {
      if (this.leads[target[t]] === 0) this.search(target[t]);
      if (this.leads[target[t]] === 1) return Verdict.AlsoOptimal;
    }
    return Verdict.NotOptimal;
  }

  private remove(removed: number): void {
    const { leads } = this;
    const { closed, componentOf } = this.chain;
    this.removed = removed;
    if (this.optimal) this.markStayingAway(removed, this.optimal);
    else {
      for (let state = 0; state < leads.length; state++) {
        leads[state] = componentOf[state] === componentOf[removed] ? 0 : closed[componentOf[state]];
      }
    }
    leads[removed] = -1;
    this.hasGoal = leads.includes(1);
  }

  /** Marks the states from which optimal actions can avoid the removed one for ever. */
  private markStayingAway(removed: number, reversed: ReversedChoices): void {
    const { choiceStart } = this.model;
    const usable = this.isOptimal.slice().fill(0, choiceStart[removed], choiceStart[removed + 1]);
    const counts = keepInside(reversed, usable);
    for (let state = 0; state < counts.length; state++) this.leads[state] = +(counts[state] > 0);
  }

  /** Breadth first. On success the path is marked as leading there; on failure all that was seen is marked as not. */
  private search(root: number): void {
    const { leads, queue, parent, standing } = this;
    const { choiceStart, transitionStart, target } = this.model;
    let end = 0;
    const reaches = (state: number, choice: number): boolean => {
      for (let t = transitionStart[choice]; t < transitionStart[choice + 1]; t++) {
        if (leads[target[t]] === 1) return true;
        if (leads[target[t]] === -1) continue;
        leads[target[t]] = -1;
        parent[target[t]] = state;
        queue[end++] = target[t];
      }
      return false;
    };
    leads[root] = parent[root] = -1;
    queue[end++] = root;
    for (let head = 0; head < end; head++) {
      const state = queue[head];
      let found = reaches(state, this.policy[state]);
      for (let choice = choiceStart[state]; !found && choice < choiceStart[state + 1]; choice++) {
        found = standing[choice] !== Verdict.NotOptimal && reaches(state, choice);
      }
      if (!found) continue;
      for (let index = 0; index < end; index++) leads[queue[index]] = 0;
      for (let onPath = state; onPath >= 0; onPath = parent[onPath]) leads[onPath] = 1;
      return;
    }
  }
}
