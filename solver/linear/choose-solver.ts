import { UndecidedError } from '../errors.js';
import type { Graph } from '../graph/components.js';
import type { ProgressListener } from '../progress.js';
import type { LinearMethod } from '../solution.js';
import type { Block, BlockSolver } from './block.js';
import { DENSE_NOISE, denseFactors } from './dense.js';
import { leakingSolver, recurrentSolver, type DirectSolver, type Factorise } from './direct-solver.js';
import { EnvelopeFactors, envelopeOf, type Envelope } from './envelope.js';
import { estimateWidth, planFronts } from './fronts.js';
import { KrylovSolver } from './krylov-solver.js';
import { Multifrontal } from './multifrontal.js';

const MAX_DENSE_SIZE = 32;
/** Multiplications for each entry of the block up to which no iteration could be quicker than the envelope. */
const CHEAP_ENVELOPE = 300;
/** A chain that mixes quickly needs fewer iterations than this. */
const TRIAL_ITERATIONS = 40;
const MAX_ITERATIONS = 5000;
/** A front of this many multiplications for each entry costs as much as the iterations of a slowly mixing chain. */
const AFFORDABLE_FRONT = 3000;
/** 1.6 GB of factors. */
const MAX_FACTOR_ENTRIES = 2e8;
const MAX_FACTOR_WORK = 2e12;

/** What one solve has learnt about its blocks, for the next policy's. */
export class SolverMemory {
  /** A block of at least this size has needed more than the trial's iterations. */
  slowFrom: number = Infinity;
  /** The factors of the last large block. Successive policies often share its graph, and then its plan and storage. */
  spare: Multifrontal | undefined;

  constructor(
    readonly method: LinearMethod | undefined,
    readonly onProgress: ProgressListener | undefined,
  ) {}
}

/** Solves one block by the method that its structure suggests, and moves on to the next where one gives up. */
export class AdaptiveSolver {
  /** Set where the block has been factorised. */
  direct: DirectSolver | undefined;
  /** Set where the factors could serve a later policy. */
  multifrontal: Multifrontal | undefined;
  private current: BlockSolver;
  private readonly envelope: Envelope;
  private isFactorisable: boolean | undefined;

  /** `pin` is given for a recurrent class: a guess at a state that is often visited. */
  constructor(
    private readonly block: Block,
    private readonly pin: number | undefined,
    private readonly memory: SolverMemory,
  ) {
    this.envelope = envelopeOf(block);
    this.current = this.firstChoice();
  }

  get isIterative(): boolean {
    return this.current instanceof KrylovSolver;
  }

  solve(b: Float64Array, x: Float64Array, tolerance: number): number {
    for (; ; this.moveOn()) {
      const gain = this.current.solve(b, x, tolerance);
      if (gain !== undefined) return gain;
    }
  }

  bound(b: Float64Array, x: Float64Array): number {
    for (; ; this.moveOn()) {
      const gain = this.current.bound(b, x);
      if (gain !== undefined) return gain;
    }
  }

  /** Changes to elimination without subtraction, where that is affordable. */
  preferEntrywise(): void {
    if (!this.current.isEntrywise && !this.memory.method) this.current = this.eliminateIfAffordable() ?? this.current;
  }

  private firstChoice(): BlockSolver {
    const { block, memory } = this;
    const { method } = memory;
    const entries = block.start[block.size] + block.size;
    const isDense = method ? method === 'dense' : block.size <= MAX_DENSE_SIZE && 4 * entries >= block.size ** 2;
    const dense = isDense ? this.factorised(denseFactors, DENSE_NOISE) : undefined;
    if (dense) return dense;
    const mustEliminate = method ? method !== 'krylov' : this.envelope.work <= CHEAP_ENVELOPE * entries;
    const direct = mustEliminate ? this.eliminate() : block.size >= memory.slowFrom && this.eliminateIfAffordable();
    return (
      direct ||
      new KrylovSolver(block, this.pin !== undefined, method ? MAX_ITERATIONS : TRIAL_ITERATIONS, memory.onProgress)
    );
  }

  /** Only the iterative method gives up. */
  private moveOn(): void {
    const { block, memory } = this;
    const krylov = this.current as KrylovSolver;
    const wasTrial = krylov.maxIterations < MAX_ITERATIONS;
    memory.slowFrom = Math.min(memory.slowFrom, block.size / 2);
    krylov.maxIterations = MAX_ITERATIONS;
    const next = wasTrial ? (this.eliminateIfAffordable() ?? krylov) : this.eliminate();
    if (!next) {
      throw new UndecidedError(
        `A policy has a class of ${block.size} states that mixes too slowly to solve by iteration, and is too ` +
          'entangled to factorise. Try a smaller model, or a discount further from 1.',
      );
    }
    this.current = next;
  }

  private eliminateIfAffordable(): BlockSolver | undefined {
    const { block } = this;
    const budget = AFFORDABLE_FRONT * block.start[block.size] + 1e8;
    this.isFactorisable ??= this.envelope.work <= budget || this.fitsSpare() || estimateWidth(block) ** 3 <= budget;
    const solver = this.isFactorisable ? this.eliminate() : undefined;
    this.isFactorisable = solver !== undefined;
    return solver;
  }

  private eliminate(): BlockSolver | undefined {
    const { block, envelope, memory } = this;
    const byEnvelope: Factorise = (numbers) => new EnvelopeFactors(numbers, envelope);
    if (!memory.method && envelope.work <= CHEAP_ENVELOPE * (block.start[block.size] + block.size)) {
      return this.factorised(byEnvelope, 0);
    }
    if (this.fitsSpare()) [this.multifrontal, memory.spare] = [memory.spare, undefined];
    else {
      memory.spare = undefined;
      const plan = planFronts(block, MAX_FACTOR_ENTRIES);
      const isEnvelopeBetter = !memory.method && envelope.work <= Math.min(plan?.work ?? Infinity, MAX_FACTOR_WORK);
      if (isEnvelopeBetter && envelope.entries <= MAX_FACTOR_ENTRIES) return this.factorised(byEnvelope, 0);
      if (!plan || plan.work > MAX_FACTOR_WORK) return undefined;
      this.multifrontal = new Multifrontal(plan);
    }
    return this.factorised((numbers) => this.multifrontal!.factorise(numbers, memory.onProgress), 0);
  }

  private fitsSpare(): boolean {
    return this.memory.spare !== undefined && sameGraph(this.memory.spare.plan.graph, this.block);
  }

  private factorised(factorise: Factorise, noise: number): DirectSolver | undefined {
    const { block } = this;
    const pin = this.direct?.pin ?? this.pin;
    return (this.direct =
      pin === undefined ? leakingSolver(block, factorise, noise) : recurrentSolver(block, pin, factorise, noise));
  }
}

function sameGraph(a: Graph, b: Graph): boolean {
  const same = (x: Int32Array, y: Int32Array): boolean => {
    for (let index = 0; index < x.length; index++) if (x[index] !== y[index]) return false;
    return x.length === y.length;
  };
  return same(a.start, b.start) && same(a.target, b.target);
}
