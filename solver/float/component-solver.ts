import type { Block } from '../linear/block.js';
import { AdaptiveSolver, type SolverMemory } from '../linear/choose-solver.js';
import { gather, scatter } from '../linear/vectors.js';
import { IntegerList } from '../model/growing.js';
import type { Model, Policy } from '../model/model.js';
import { chainStructure, type ChainStructure } from '../model/policy.js';
import type { Discount } from './precise-rows.js';

/** A component of several states, with the transitions that leave it. */
interface Component {
  readonly states: Int32Array;
  readonly exitRow: Int32Array;
  readonly exitTransition: Int32Array;
  readonly solver: AdaptiveSolver;
}

/** The recurrent classes, or all other states. A discounted or stopped chain has no recurrent class. */
export type Part = 'recurrent' | 'transient';

/** Solves (I − βP) x = b in doubles, one strongly connected component at a time, successors first. */
export class ComponentSolver {
  readonly structure: ChainStructure;
  /** 1 for each component that is a recurrent class. */
  readonly isRecurrent: Uint8Array;
  private readonly components: Map<number, Component> = new Map();
  private readonly local: Int32Array;
  private readonly right: Float64Array;
  private readonly unknown: Float64Array;

  /** Transitions marked in `stops` end the chain. `pins` marks states that were often visited under earlier policies. */
  constructor(
    private readonly model: Model,
    private readonly policy: Policy,
    private readonly discount: Discount,
    private readonly memory: SolverMemory,
    private readonly pins: Uint8Array | undefined,
    private readonly stops?: Uint8Array,
  ) {
    this.structure = chainStructure(model, policy, stops);
    this.isRecurrent =
      discount.leak.high === 0 && !stops ? this.structure.closed : new Uint8Array(this.structure.count);
    this.local = new Int32Array(model.stateCount);
    this.right = new Float64Array(model.stateCount);
    this.unknown = new Float64Array(model.stateCount);
  }

  get solvers(): AdaptiveSolver[] {
    return Array.from(this.components.values(), ({ solver }) => solver);
  }

  /**
   * Fills x on the part, starting from what is there, and for recurrent classes `gain` by component. Without a
   * tolerance it bounds the solutions for all right sides between −b and b.
   */
  solve(part: Part, b: Float64Array, x: Float64Array, gain: Float64Array, tolerance: number | undefined): void {
    const { count, start, members } = this.structure;
    const wanted = part === 'recurrent' ? 1 : 0;
    for (let component = 0; component < count; component++) {
      if (this.isRecurrent[component] !== wanted) continue;
      const state = members[start[component]];
      if (start[component + 1] - start[component] > 1) gain[component] = this.solveBlock(component, b, x, tolerance);
      else if (wanted === 0) x[state] = this.solveSingle(state, b[state], x);
      else [gain[component], x[state]] = [b[state], 0];
    }
  }

  /** Hands what the next policy can use to the shared memory. The solver is of no use afterwards. */
  retire(): void {
    for (const { states, solver } of this.components.values()) {
      const pin = solver.direct?.pin;
      if (pin !== undefined && this.pins) {
        for (let row = 0; row < states.length; row++) this.pins[states[row]] = +(row === pin);
      }
      if ((solver.multifrontal?.plan.work ?? -1) > (this.memory.spare?.plan.work ?? -1))
        this.memory.spare = solver.multifrontal;
    }
  }

  private solveSingle(state: number, b: number, x: Float64Array): number {
    const { transitionStart, target, probability } = this.model;
    const { stops, discount } = this;
    let sum = 0;
    let leaving = 0;
    for (let t = transitionStart[this.policy[state]], end = transitionStart[this.policy[state] + 1]; t < end; t++) {
      const isStopped = stops !== undefined && stops[t] === 1;
      if (isStopped || target[t] !== state) leaving += probability.value[t];
      if (!isStopped && target[t] !== state) sum += probability.value[t] * x[target[t]];
    }
    return (b + discount.factor.high * sum) / (discount.leak.high + discount.factor.high * leaving);
  }

  private solveBlock(index: number, b: Float64Array, x: Float64Array, tolerance: number | undefined): number {
    const { target, probability } = this.model;
    let component = this.components.get(index);
    if (!component) this.components.set(index, (component = this.extract(index)));
    const { states, exitRow, exitTransition, solver } = component;
    const right = this.right.subarray(0, states.length);
    const unknown = this.unknown.subarray(0, states.length);
    gather(right, b, states);
    gather(unknown, x, states);
    for (let exit = 0; exit < exitRow.length; exit++) {
      const t = exitTransition[exit];
      right[exitRow[exit]] += this.discount.factor.high * probability.value[t] * x[target[t]];
    }
    const gain = tolerance === undefined ? solver.bound(right, unknown) : solver.solve(right, unknown, tolerance);
    scatter(x, unknown, states);
    return gain;
  }

  private extract(component: number): Component {
    const { policy, local, stops, structure, pins } = this;
    const { transitionStart, target } = this.model;
    const probability = this.model.probability.value;
    const { componentOf, graph } = structure;
    const factor = this.discount.factor.high;
    const states = structure.members.subarray(structure.start[component], structure.start[component + 1]);
    const size = states.length;
    let capacity = 0;
    let pin = 0;
    for (let row = 0; row < size; row++) {
      local[states[row]] = row;
      capacity += graph.start[states[row] + 1] - graph.start[states[row]];
      if (pins !== undefined && pins[states[row]] === 1) pin = row;
    }
    const start = new Int32Array(size + 1);
    const column = new Int32Array(capacity);
    const weight = new Float64Array(capacity);
    const leak = new Float64Array(size).fill(this.discount.leak.high);
    const exitRow = new IntegerList(0);
    const exitTransition = new IntegerList(0);
    for (let row = 0, count = 0; row < size; row++) {
      const state = states[row];
      for (let t = transitionStart[policy[state]], end = transitionStart[policy[state] + 1]; t < end; t++) {
        const next = target[t];
        if (stops !== undefined && stops[t] === 1) leak[row] += factor * probability[t];
        else if (componentOf[next] !== component) {
          leak[row] += factor * probability[t];
          exitRow.push(row);
          exitTransition.push(t);
        } else if (next !== state) {
          column[count] = local[next];
          weight[count++] = factor * probability[t];
        }
      }
      start[row + 1] = count;
    }
    const block: Block = { size, start, target: column.subarray(0, start[size]), weight, leak };
    const solver = new AdaptiveSolver(block, this.isRecurrent[component] === 1 ? pin : undefined, this.memory);
    return { states, exitRow: exitRow.finish(), exitTransition: exitTransition.finish(), solver };
  }
}
