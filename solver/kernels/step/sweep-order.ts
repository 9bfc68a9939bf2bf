import { Doubles, Ints } from '../arrays';
import { Graph, groupBy, Levels } from '../graph/graph';
import { fallingOrder } from '../graph/orders';
import { Model } from '../model/model';
import { predecessors } from '../model/predecessors';

/** Improvements creep where they are found in under this share of the states, and in nearly as many as last time. */
const FEW: f64 = 0.05;
const NEARLY_AS_MANY: f64 = 0.8;

/** The order of states for the automatic τ, so that an improvement reaches as many states as it can in one step. */
export class SweepOrder {
  private lastCount: f64 = Infinity;
  private predecessors: Graph | null = null;

  constructor(private readonly model: Model) {}

  /**
   * Good actions lead to better states, so the best states come first. Where the values do not show the way, as on a
   * plateau, improvements creep. Then the states come by their distance to those that have an advantage.
   */
  next(values: Doubles, gamma: Doubles): Ints {
    const size = this.model.stateCount;
    const improving = this.improvingStates(gamma, FEW * f64(size));
    const count = f64(improving.length);
    const isFew = count < FEW * f64(size);
    const creeps = isFew && count >= NEARLY_AS_MANY * this.lastCount;
    // Never twice in a row, since a creep may have another cause.
    this.lastCount = isFew && !creeps ? count : Infinity;
    if (!creeps) return fallingOrder(values);
    if (this.predecessors === null) this.predecessors = predecessors(this.model);
    return groupBy(new Levels(this.predecessors!, improving).distance, size + 1).target;
  }

  private improvingStates(gamma: Doubles, enough: f64): i32[] {
    const choiceStart = this.model.choiceStart;
    const states: i32[] = [];
    for (let state = 0; state < this.model.stateCount && f64(states.length) < enough; state++) {
      let choice = choiceStart[state];
      while (choice < choiceStart[state + 1] && !(gamma[choice] > 0)) choice++;
      if (choice < choiceStart[state + 1]) states.push(state);
    }
    return states;
  }
}
