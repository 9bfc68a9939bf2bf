import { copyInto, room, zeroed, Bytes, Doubles } from './arrays';
import { Method, SolverMemory } from './linear/solver-memory';
import { maxNorm } from './linear/vectors';
import { Model } from './model/model';
import { Bounded } from './precise/bounded';
import { Discount } from './precise/double-double';
import { PreciseSum } from './precise/precise-sum';
import { SweepOrder } from './step/sweep-order';

/** In the order of `PRECISIONS` on the host. */
export const enum Precision {
  /** Plain doubles and a guess at the error, for policies that will change anyway. */
  Rough,
  /** Proven error bounds. */
  Bounds,
  /** Refined to about 30 digits, to tell a close race from a tie. */
  Utmost,
}

/** What the policies of one floating-point solve share. */
export class Workspace {
  precision: Precision = Precision.Rough;
  /** Set once faint improvements have kept the policy from settling. */
  overlooksFaintGains: bool = false;
  /** Values of a policy near the next one, for iterative methods to start from. */
  readonly guess: Doubles;
  /** Marks states that were often visited under earlier policies. */
  readonly pins: Bytes;
  readonly memory: SolverMemory;
  readonly sum: PreciseSum;
  readonly sweepOrder: SweepOrder;
  readonly largestReward: f64;
  /** For whichever solve is under way. */
  readonly residual: Bounded;
  private readonly zeroRoom: Doubles;
  private hasZeros: bool = false;

  constructor(
    readonly model: Model,
    readonly discount: Discount,
    method: Method,
  ) {
    this.guess = zeroed<f64>(model.stateCount);
    this.pins = zeroed<u8>(model.stateCount);
    this.memory = new SolverMemory(method);
    this.sum = new PreciseSum(model);
    this.sweepOrder = new SweepOrder(model);
    this.largestReward = maxNorm(model.reward.value);
    this.residual = Bounded.room(model.stateCount);
    this.zeroRoom = room<f64>(model.stateCount);
  }

  /** Stands for the parts of a vector that are 0 throughout. Never written to. */
  get zeros(): Doubles {
    if (!this.hasZeros) this.zeroRoom.fill(0);
    this.hasZeros = true;
    return this.zeroRoom;
  }

  remember(values: Doubles): void {
    copyInto<f64>(this.guess, values);
  }
}
