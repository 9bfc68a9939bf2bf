/**
 * Value determination. With ε = 1 − β, a policy's discounted value is Σ εᵏ cₖ from k = −1, where
 *
 *     (I − P) c₋₁ = 0
 *     (I − P) c₀ + P c₋₁ = r
 *     (I − P) cₖ + P cₖ₋₁ = 0     k ≥ 1
 *     P* cₖ = 0                   k ≥ 0
 *
 * and the advantage of an action a, (7.2) and (7.4) in van der Wal's paper, is
 *
 *     γₖ = (Pₐ − P)(cₖ − cₖ₋₁),  plus rₐ − r at k = 0,  with c₋₂ = 0.
 *
 * Write cₖ = wₖ + mₖ, where wₖ is zero at one state of each recurrent class and mₖ = −P* wₖ. Then each Poisson
 * equation (I − P) wₖ₊₁ + mₖ = −P wₖ, starting from (I − P) w₀ + c₋₁ = r, yields the next two parts.
 */
import type { Advantage, Arithmetic, Chain, Poisson } from '../arithmetic/arithmetic.js';
import * as Q from '../arithmetic/rational.js';
import type { Policy } from '../model/model.js';

/** A policy's value as a series, each term computed when it is first asked for. */
export interface Evaluation<V, W> {
  readonly policy: Policy;
  /** −1, or 0 for a discounted value, which has one term. */
  readonly firstOrder: number;
  coefficient(order: number): V;
  /** c₀ up to a constant: higher is better. */
  potential(): V;
  /** Undefined where γ is 0 for every choice because the gain is the same everywhere. */
  advantage(order: number, allowed: Uint8Array | undefined): Advantage<W> | undefined;
}

export function determineValue<V, W>(arithmetic: Arithmetic<V, W>, policy: Policy): Evaluation<V, W> {
  const chain = arithmetic.chain(policy);
  if (Q.equals(arithmetic.discount, Q.ONE)) return new LaurentSeries(arithmetic, chain, policy);
  const value = chain.discounted(chain.rewards());
  return {
    policy,
    firstOrder: 0,
    coefficient: () => value,
    potential: () => value,
    advantage: (_, allowed) => chain.advantage(value, true, allowed),
  };
}

class LaurentSeries<V, W> implements Evaluation<V, W> {
  readonly firstOrder: number = -1;
  /** The equation at index k + 1 has mₖ and wₖ₊₁. */
  private readonly equations: Poisson<V>[];

  constructor(
    private readonly arithmetic: Arithmetic<V, W>,
    private readonly chain: Chain<V, W>,
    readonly policy: Policy,
  ) {
    this.equations = [chain.poisson(chain.rewards())];
  }

  coefficient(order: number): V {
    const mean = this.equation(order).mean();
    return order === -1 ? mean : this.arithmetic.add(this.relative(order), 1, mean);
  }

  potential(): V {
    return this.relative(0);
  }

  advantage(order: number, allowed: Uint8Array | undefined): Advantage<W> | undefined {
    const { arithmetic, chain } = this;
    // With one recurrent class every mₖ is constant, and no advantage sees it.
    const firstTerm = chain.isUnichain ? 0 : -1;
    const term = (k: number): V => (chain.isUnichain ? this.relative(k) : this.coefficient(k));
    if (order < firstTerm) return undefined;
    const change = order === firstTerm ? term(order) : arithmetic.add(term(order), -1, term(order - 1));
    return chain.advantage(change, order === 0, allowed);
  }

  private relative(order: number): V {
    return this.equation(order - 1).relative();
  }

  private equation(order: number): Poisson<V> {
    const { chain, equations } = this;
    while (equations.length < order + 2) {
      equations.push(chain.poisson(chain.negatedNext(equations[equations.length - 1].relative())));
    }
    return equations[order + 1];
  }
}
