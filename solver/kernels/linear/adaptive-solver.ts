import { Doubles } from '../arrays';
import { Levels } from '../graph/graph';
import { onUnsolvable } from '../host';
import { BiCgStab } from './bicgstab';
import { Block, BlockSolver, Factors } from './block';
import { DenseFactors } from './dense';
import { DirectSolver, NO_PIN } from './direct-solver';
import { Envelope, EnvelopeFactors } from './envelope';
import { FrontPlan } from './fronts';
import { IterativeSolver } from './iterative-solver';
import { Multifrontal } from './multifrontal';
import { Relaxation } from './relaxation';

const MAX_DENSE_SIZE = 32;
/** Multiplications for each entry of the block up to which no iteration could be quicker than the envelope. */
const CHEAP_ENVELOPE: f64 = 300;
/** A front of this many multiplications for each entry costs as much as the iterations of a slowly mixing chain. */
const AFFORDABLE_FRONT: f64 = 3000;
/** 2 GB of factors, and at most 1 GB in one array. */
const MAX_FACTOR_ENTRIES: f64 = 2.5e8;
const MAX_ARRAY_ENTRIES: f64 = 1.3e8;
const MAX_FACTOR_WORK: f64 = 2e12;
/** Nearly all of the dropped fill: with all of it, the pivots of a recurrent class vanish. */
const LUMPING: f64 = 0.9;

/** `Any` lets each block's structure decide. In the order of `LINEAR_METHODS` on the host. */
export const enum Method {
  Any,
  Dense,
  Direct,
  Krylov,
}

/** What is tried on a block that is not cheap to factorise, in this order. */
const enum Stage {
  Relaxation,
  KrylovTrial,
  AffordableElimination,
  Krylov,
  PlainKrylov,
  AnyElimination,
}

/** What one solve has learnt about its blocks, for the next policy's. */
export class SolverMemory {
  /** For the first two stages: a block of at least this size has been too slow for it. */
  readonly slowFrom: i32[] = [i32.MAX_VALUE, i32.MAX_VALUE];
  /** The factors of the last large block. Successive policies often share its graph, and then its plan and storage. */
  spare: Multifrontal | null = null;

  constructor(readonly method: Method) {}
}

/** Solves one block by the method that its structure suggests, and moves on to the next where one gives up. */
export class AdaptiveSolver {
  /** Set where the block has been factorised. */
  direct: DirectSolver | null = null;
  /** Set where the factors could serve a later policy. */
  multifrontal: Multifrontal | null = null;
  private iterative: IterativeSolver | null = null;
  private stage: Stage = Stage.Relaxation;
  private isUnaffordable: bool = false;

  /** `pin` is given for a recurrent class: a guess at a state that is often visited. */
  constructor(
    private readonly block: Block,
    private readonly pin: i32,
    private readonly memory: SolverMemory,
  ) {
    this.chooseFirst();
  }

  private chooseFirst(): void {
    const block = this.block;
    const method = this.memory.method;
    const entries = block.edgeCount + block.size;
    const isSmallAndDense = block.size <= MAX_DENSE_SIZE && 4 * entries >= block.size * block.size;
    if ((method === Method.Any ? isSmallAndDense : method === Method.Dense) && this.factorise(new DenseFactors()))
      return;
    if (method !== Method.Any) this.stage = method === Method.Krylov ? Stage.Krylov : Stage.AnyElimination;
    else if (this.eliminateByEnvelope(CHEAP_ENVELOPE * f64(entries))) return;
    while (!this.enterStage()) this.stage++;
  }

  /** Returns the gain. */
  solve(b: Doubles, x: Doubles, tolerance: f64): f64 {
    while (!this.current.solve(b, x, tolerance)) this.moveOn();
    return this.current.gain;
  }

  bound(b: Doubles, x: Doubles): f64 {
    while (!this.current.bound(b, x)) this.moveOn();
    return this.current.gain;
  }

  /** Changes to elimination without subtraction, where that is affordable. */
  preferEntrywise(): void {
    const direct = this.direct;
    if (this.memory.method === Method.Any && (direct === null || direct.factors.noise > 0))
      this.eliminateIfAffordable();
  }

  private get current(): BlockSolver {
    const direct = this.direct;
    if (direct !== null) return direct;
    return this.iterative!;
  }

  /** Only the iterative methods give up. */
  private moveOn(): void {
    const slowFrom = this.memory.slowFrom;
    if (this.stage < slowFrom.length) slowFrom[this.stage] = min(slowFrom[this.stage], this.block.size / 2);
    do this.stage++;
    while (!this.enterStage());
  }

  /** False if the stage is not for this block. */
  private enterStage(): bool {
    const block = this.block;
    const stage = this.stage;
    if (stage < this.memory.slowFrom.length && block.size >= this.memory.slowFrom[stage]) return false;
    if (stage === Stage.AffordableElimination) return this.eliminateIfAffordable();
    if (stage === Stage.AnyElimination) {
      if (!this.eliminate()) onUnsolvable(block.size);
      return true;
    }
    let iterative = this.iterative;
    if (iterative === null) iterative = this.iterative = new IterativeSolver(block, this.pin !== NO_PIN);
    if (stage === Stage.Relaxation) iterative.iteration = new Relaxation(block, iterative.shift);
    else {
      const lumping = stage === Stage.PlainKrylov ? 0 : LUMPING;
      iterative.iteration = new BiCgStab(block, iterative.shift, lumping, stage === Stage.KrylovTrial);
    }
    return true;
  }

  private eliminateIfAffordable(): bool {
    if (this.isUnaffordable) return false;
    if (this.eliminateBySpare() || this.eliminateByEnvelope(CHEAP_ENVELOPE * f64(this.block.edgeCount) + 1e6))
      return true;
    const budget = AFFORDABLE_FRONT * f64(this.block.edgeCount) + 1e8;
    // The widest level of a search is about the largest front, and is known at a fraction of a plan's cost.
    const isNarrow = f64(new Levels(this.block, [0]).width) ** 3 <= budget;
    this.isUnaffordable = !(isNarrow ? this.eliminate() : this.eliminateByEnvelope(budget));
    return !this.isUnaffordable;
  }

  private eliminate(): bool {
    if (this.eliminateBySpare()) return true;
    this.memory.spare = null;
    const plan = new FrontPlan(this.block, MAX_FACTOR_ENTRIES);
    if (this.memory.method === Method.Any && this.eliminateByEnvelope(min(plan.work, MAX_FACTOR_WORK))) return true;
    if (plan.work > MAX_FACTOR_WORK || max(plan.waiting, f64(plan.largestFront) ** 2) > MAX_ARRAY_ENTRIES) return false;
    return this.factorise((this.multifrontal = new Multifrontal(plan)));
  }

  private eliminateBySpare(): bool {
    const spare = this.memory.spare;
    if (spare === null || !spare.plan.graph.equals(this.block)) return false;
    this.memory.spare = null;
    return this.factorise((this.multifrontal = spare));
  }

  private eliminateByEnvelope(maxWork: f64): bool {
    const envelope = new Envelope(this.block, maxWork);
    return (
      envelope.work <= maxWork && envelope.entries <= MAX_ARRAY_ENTRIES && this.factorise(new EnvelopeFactors(envelope))
    );
  }

  private factorise(factors: Factors): bool {
    const before = this.direct;
    const direct = new DirectSolver(this.block, factors, before === null ? this.pin : before.pin);
    if (!direct.factorise()) return false;
    this.direct = direct;
    this.iterative = null;
    return true;
  }
}
