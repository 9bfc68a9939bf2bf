/**
 * Van der Wal's policy iteration: determine the value, improve, and stop when the policy repeats.
 * A policy that repeats with levels up to n + 1 is n-discount optimal (Theorem 6.1), and with levels up to the
 * number of states Blackwell optimal (Theorem 7).
 */
import type { Arithmetic } from '../arithmetic/arithmetic.js';
import type { Question } from '../criteria/question.js';
import { UnsettledError } from '../errors.js';
import { countChanges } from '../model/policy.js';
import { transitionCount, type Policy } from '../model/model.js';
import type { ProgressListener } from '../progress.js';
import type { StoppingRule } from '../stopping/stopping-time.js';
import { CycleGuard, type Trouble } from './cycle-guard.js';
import { Improvement } from './improvement.js';
import { determineValue } from './value-determination.js';

/** Effort so far, shared by all the runs that go into one answer. */
export interface Tally {
  /** Steps that changed the policy. */
  changes: number;
  /** Transitions visited by improvement steps. */
  work: number;
}

export class PolicyIteration<V, W> {
  /** Whether a step has relied on ties that are unlikely to be true ones, and that the next may undo. */
  private hasBuiltOnFading: boolean = false;

  constructor(
    readonly arithmetic: Arithmetic<V, W>,
    private readonly rule: StoppingRule,
    private readonly tally: Tally,
    private readonly onProgress: ProgressListener | undefined,
  ) {}

  /** The algorithm as the paper states it: the same levels in every step, each step handed to `record`. */
  runInFull(start: Policy, lastOrder: number, record: (step: Improvement<V, W>) => void): Policy {
    const guard = new CycleGuard(start);
    for (let policy = start; ;) {
      const step = this.begin(policy);
      while (step.last.order < lastOrder) step.deepen();
      record(step);
      policy = this.advance(step);
      if (step.isStable) return policy;
      if (guard.check(policy) === 'cycling') throw cycling(policy);
    }
  }

  /**
   * Adds a level only while the policy repeats and actions still tie, so a model without ties costs the same at every
   * order. Each step is the paper's for some n, and so improves the policy (Theorem 5.1). Returns the last step.
   */
  run(start: Policy, question: Question): Improvement<V, W> {
    let guard = new CycleGuard(start);
    for (let policy = start; ;) {
      const step = this.begin(policy);
      const isDecided = this.deepenWhileTied(step, question);
      policy = this.advance(step);
      if (step.isStable) {
        if (isDecided) return requireSharp(step, question);
        guard = new CycleGuard(policy);
        continue;
      }
      this.hasBuiltOnFading ||= step.levels.some(({ gamma }) => gamma?.fades);
      const remedied = this.remedy(guard.check(policy), policy);
      if (remedied) guard = new CycleGuard((policy = remedied));
    }
  }

  /** The policy to go on from, if anything was done about the trouble. */
  private remedy(trouble: Trouble | undefined, policy: Policy): Policy | undefined {
    const { arithmetic } = this;
    if (trouble && arithmetic.sharpen('bounds')) return policy;
    const detour = arithmetic.detour(trouble === 'stalled');
    if (detour || !trouble) return detour;
    if (this.hasBuiltOnFading && arithmetic.overlookFaintGains()) return policy;
    if (trouble === 'stalled') return undefined;
    if (arithmetic.sharpen('utmost')) return policy;
    throw cycling(policy);
  }

  /** False if the step must be taken again, more precisely. */
  private deepenWhileTied(step: Improvement<V, W>, question: Question): boolean {
    const { arithmetic } = this;
    // Losses at order n + 1 are measured against an (n + 1)-discount optimal policy, which takes one more level.
    const lastOrder = question.criterion.kind === 'discounted' ? 0 : question.order + 2;
    // Floating point may give up on ties, but not below the order that was asked for.
    const isBounded = arithmetic.name === 'float' && lastOrder <= arithmetic.model.stateCount;
    if (step.last.order < 0) step.deepen();
    while (step.isStable) {
      const hasUnprovenTies = step.levels.some(({ gamma }) => gamma?.tolerance !== undefined);
      if (arithmetic.sharpen('bounds') || (hasUnprovenTies && arithmetic.sharpen('utmost'))) return false;
      const { order, gamma, set } = step.last;
      if (order >= lastOrder || !gamma?.hasTies || step.levels.some((level) => level.gamma?.isBlurred)) break;
      if (!isBounded && order >= arithmetic.lastUsefulOrder(step.evaluation.policy, set!, order)) break;
      this.onProgress?.({ message: `comparing tied actions at order ${order + 1}` });
      step.deepen();
    }
    return true;
  }

  private begin(policy: Policy): Improvement<V, W> {
    const { arithmetic } = this;
    const evaluation = determineValue(arithmetic, policy);
    return new Improvement(arithmetic, evaluation, (gamma) =>
      this.rule(() => arithmetic.sweepOrder(evaluation.potential(), gamma)),
    );
  }

  private advance(step: Improvement<V, W>): Policy {
    const { tally } = this;
    const policy = step.nextPolicy();
    tally.work += step.passes * transitionCount(this.arithmetic.model);
    if (step.isStable) return policy;
    tally.changes++;
    if (this.onProgress) {
      const changed = countChanges(step.evaluation.policy, policy);
      this.onProgress({
        message: `iteration ${tally.changes}, ${changed} ${changed === 1 ? 'action' : 'actions'} changed`,
      });
    }
    return policy;
  }
}

/** A blurred level ends the comparison of ties at Blackwell, but must not be one that the question needs. */
function requireSharp<V, W>(step: Improvement<V, W>, question: Question): Improvement<V, W> {
  const { policy } = step.evaluation;
  const blurred = step.levels.find(({ gamma }) => gamma?.isBlurred)?.order;
  const isBlackwell = question.order >= policy.length;
  if (blurred === undefined || blurred > (isBlackwell ? 0 : question.lastLossOrder)) return step;
  const where = question.criterion.kind === 'discounted' ? '' : ` at order ${blurred}`;
  throw new UnsettledError(
    `Floating point cannot tell whether some actions tie${where}: its errors are too large.`,
    policy,
  );
}

function cycling(policy: Policy): UnsettledError {
  return new UnsettledError(
    'Rounding errors keep the policy from settling: some actions are too close to compare.',
    policy,
  );
}
