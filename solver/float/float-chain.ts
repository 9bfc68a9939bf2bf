import type { Advantage, Chain, Poisson } from '../arithmetic/arithmetic.js';
import { gather } from '../linear/vectors.js';
import type { Policy } from '../model/model.js';
import { floatAdvantage } from './advantage.js';
import { addBounded, boundedZeros, type Bounded } from './bounded.js';
import { ComponentSolver } from './component-solver.js';
import { UNDERFLOW } from './double-double.js';
import type { Discount } from './precise-rows.js';
import { AIM, Refiner } from './refinement.js';
import type { Workspace } from './workspace.js';

/** Roughly how far an iterative method's rough solution may be off, in units of its residual. */
const ROUGH_ITERATION_ERROR = 100;

/** A policy's chain in floating point, at the workspace's precision of the moment. */
export class FloatChain implements Chain<Bounded, Float64Array> {
  readonly isUnichain: boolean;
  readonly solver: ComponentSolver;
  private readonly refiner: Refiner;
  private readonly transientCount: number;
  /** The last result of `rewards`: the right side that the workspace's guess is for. */
  private reward: Bounded | undefined;

  constructor(
    private readonly workspace: Workspace,
    readonly policy: Policy,
    private readonly discount: Discount,
  ) {
    this.solver = new ComponentSolver(workspace.model, policy, discount, workspace.memory, workspace.pins);
    this.refiner = new Refiner(workspace, this.solver, policy, discount);
    this.isUnichain = this.solver.structure.closedCount === 1;
    this.transientCount = this.solver.structure.count - this.solver.structure.closedCount;
  }

  rewards(): Bounded {
    const { policy } = this;
    const { model, sum, precision, zeros } = this.workspace;
    if (precision === 'rough') {
      this.reward = { high: new Float64Array(policy.length), low: zeros, error: zeros };
      gather(this.reward.high, model.reward.value, policy);
      return this.reward;
    }
    const reward = (this.reward = boundedZeros(policy.length));
    for (let state = 0; state < policy.length; state++) {
      sum.reset(0, 0, 0);
      sum.addReward(policy[state], 1);
      sum.store(reward, state);
    }
    return reward;
  }

  next(x: Bounded): Bounded {
    const { policy } = this;
    const { model, sum } = this.workspace;
    const { transitionStart, target } = model;
    const probability = model.probability.value;
    const result = boundedZeros(policy.length);
    for (let state = 0; state < policy.length; state++) {
      const choice = policy[state];
      let error = 0;
      for (let t = transitionStart[choice]; t < transitionStart[choice + 1]; t++)
        error += probability[t] * x.error[target[t]];
      sum.reset(x.high[state], x.low[state], error);
      sum.addDrift(choice, state, this.discount.factor, x.high, x.low);
      sum.store(result, state);
    }
    return result;
  }

  discounted(b: Bounded): Bounded {
    const { x } = this.refiner.solve('transient', b, undefined, this.guessFor(b)?.slice());
    return this.remember(b, x);
  }

  poisson(b: Bounded): Poisson<Bounded> {
    const guess = this.guessFor(b);
    const { x: onClasses, gain } = this.refiner.solve('recurrent', b, undefined, guess && this.blend(guess, undefined));
    let mean: Bounded | undefined;
    let relative: Bounded | undefined;
    const solveRest = (): Bounded => {
      if (this.transientCount === 0) return onClasses;
      const excess = addBounded(b, -1, result.mean);
      return this.refiner.solve('transient', excess, onClasses, guess && this.blend(guess, onClasses.high)).x;
    };
    const spread = (): Bounded => this.spreadGain(gain, b);
    const result = {
      get mean(): Bounded {
        return (mean ??= spread());
      },
      relative: (): Bounded => (relative ??= this.remember(b, solveRest())),
    };
    return result;
  }

  advantage(u: Bounded, withRewards: boolean, allowed: Uint8Array | undefined): Advantage<Float64Array> {
    const { workspace, policy, discount } = this;
    const isIterative = this.solver.solvers.some((solver) => solver.isIterative);
    const slack = isIterative ? ROUGH_ITERATION_ERROR * AIM.rough * workspace.largestReward : 0;
    return floatAdvantage(workspace, { policy, discount, u, withRewards, allowed, slack });
  }

  private guessFor(b: Bounded): Float64Array | undefined {
    return b === this.reward ? this.workspace.guess : undefined;
  }

  private remember(b: Bounded, x: Bounded): Bounded {
    if (b === this.reward) this.workspace.guess = x.high;
    return x;
  }

  /** The guess on the classes and 0 elsewhere; or, given values on the classes, those and the guess moved to fit them. */
  private blend(guess: Float64Array, onClasses: Float64Array | undefined): Float64Array {
    const { isRecurrent, structure } = this.solver;
    const anchor = structure.members[0];
    const shift = onClasses ? onClasses[anchor] - guess[anchor] : 0;
    const start = new Float64Array(guess.length);
    for (let state = 0; state < start.length; state++) {
      if (isRecurrent[structure.componentOf[state]] === 1) start[state] = (onClasses ?? guess)[state];
      else if (onClasses) start[state] = guess[state] + shift;
    }
    return start;
  }

  /** P* b from the classes' gains. A state that can reach only one of them has exactly that gain. */
  private spreadGain(gain: Bounded, b: Bounded): Bounded {
    const { isRecurrent, structure } = this.solver;
    const { componentOf } = structure;
    const { zeros } = this.workspace;
    const sourceOf = this.gainSources(gain, b);
    const source = new Int32Array(zeros.length);
    let mean = boundedZeros(zeros.length);
    const copyGains = (isWanted: (component: number) => boolean): void => {
      for (let state = 0; state < source.length; state++) {
        const from = (source[state] = sourceOf[componentOf[state]]);
        if (!isWanted(componentOf[state])) continue;
        mean.high[state] = gain.high[from];
        mean.low[state] = gain.low[from];
        mean.error[state] = gain.error[from];
      }
    };
    if (sourceOf.includes(-1)) {
      copyGains((component) => isRecurrent[component] === 1);
      const { x } = this.refiner.solve('transient', { high: zeros, low: zeros, error: zeros }, mean, undefined);
      // A mixed gain that underflows must not pass for an exact 0.
      mean = { high: x.high, low: x.low.slice(), error: x.error.map((error) => error + UNDERFLOW) };
    }
    copyGains((component) => sourceOf[component] >= 0);
    return { ...mean, source };
  }

  /** For each component, a class with the gain of all that it can reach, or −1 where they may differ. */
  private gainSources(gain: Bounded, b: Bounded): Int32Array {
    const { count, start, members, graph, componentOf, closed } = this.solver.structure;
    const source = new Int32Array(count);
    if (this.isUnichain) return source;
    const withExactGain = new Map<number, number>();
    for (let component = 0; component < count; component++) {
      if (closed[component] === 1) {
        const isSingle = start[component + 1] - start[component] === 1;
        const isExact =
          gain.low[component] === 0 && (isSingle ? b.error[members[start[component]]] : gain.error[component]) === 0;
        if (isExact && !withExactGain.has(gain.high[component])) withExactGain.set(gain.high[component], component);
        source[component] = isExact ? withExactGain.get(gain.high[component])! : component;
        continue;
      }
      let common: number | undefined;
      for (let member = start[component]; member < start[component + 1]; member++) {
        for (let edge = graph.start[members[member]]; edge < graph.start[members[member] + 1]; edge++) {
          const next = componentOf[graph.target[edge]];
          if (next !== component) common = common === undefined || common === source[next] ? source[next] : -1;
        }
      }
      source[component] = common!;
    }
    return source;
  }
}
