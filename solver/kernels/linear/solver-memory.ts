import { Multifrontal } from './multifrontal';

/** `Any` lets each block's structure decide. In the order of `LINEAR_METHODS` on the host. */
export const enum Method {
  Any,
  Dense,
  Direct,
  Krylov,
}

/** What the blocks of one solve share, and what it has learnt about them for the next policy's. */
export class SolverMemory {
  /** For each stage of `AdaptiveSolver`: a block of at least this size has been too slow for it. */
  readonly slowFrom: StaticArray<i32> = new StaticArray<i32>(6).fill(i32.MAX_VALUE);
  /** The factors of the last large block. Successive policies often share its graph, and then its plan and storage. */
  spare: Multifrontal | null = null;
  /** An iteration may stop once it has shrunk its residual to this share. */
  enough: f64 = 0;
  /** Work on the latest policy, in visits to a transition. */
  effort: f64 = 0;

  constructor(readonly method: Method) {}
}
