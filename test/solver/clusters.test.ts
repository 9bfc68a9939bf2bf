/**
 * Regimes that seldom change, each a scattered chain: too slow for plain iteration, and too entangled to factorise.
 * The chain within a regime visits all its states alike, so the mean value of a regime is known from a small model.
 */
import { expect, test } from 'vitest';
import { toNumber } from '../../solver/arithmetic/scalar.js';
import { AVERAGE } from '../../solver/criterion.js';
import { discounted, expectClose, inFloat, solveStrictly } from '../support/answers.js';
import { seeded } from '../support/random-models.js';
import { modelFromText } from '../support/text.js';

const REGIMES = 16;
const PRIME = 1009;
const SEEDS = Number(process.env.MDP_SEEDS ?? 1);

/** Every fifth regime is left at once. With `mayEnd`, the last is never left. */
function regimes(seed: number, rate: string, mayEnd: boolean, size: number): string {
  const random = seeded(seed);
  const move = (to: number, chance: string) =>
    `-> r${to}(mod(3 * x + 1, N)) : ${chance} / 2 -> r${to}(mod(17 * x + 5, N)) : ${chance} / 2`;
  const states = Array.from({ length: REGIMES }, (_, regime) => {
    const actions = [0, 1].map((action) => {
      const isEnd = mayEnd && regime === REGIMES - 1;
      const leaving = isEnd ? '0' : regime % 5 === 2 ? '1' : `${1 + random(9)} * ${rate}`;
      const moves = [(regime + 1) % REGIMES, random(REGIMES)].map((to) => move(to, `${leaving} / 2`));
      const reward = `${1 + random(1000)} / 1000 + (2 * x + 1 - N) / N`;
      return `action a${action} reward ${reward} ${moves.join(' ')} ${move(regime, `(1 - ${leaving})`)}`;
    });
    return `state r${regime}(x in 0..N - 1) { ${actions.join('\n')} }`;
  });
  return `const N = ${size}\n${states.join('\n')}`;
}

const CASES = [
  ['one class', '1e-6', AVERAGE, false],
  ['one class', '1e-13', AVERAGE, false],
  ['a transient class', '1e-9', AVERAGE, true],
  ['a discount', '1e-8', discounted('0.999999999'), false],
] as const;

test.each(
  Array.from({ length: SEEDS }, (_, seed) => CASES.map((it) => [...it.slice(0, 2), seed, ...it.slice(2)])).flat(),
)('%s with changes at rate %s, seed %i', (_, rate, seed, criterion, mayEnd) => {
  const [small, large] = [1, PRIME].map((size) => modelFromText(regimes(seed, rate, mayEnd, size)));
  const exact = solveStrictly(small, criterion, { arithmetic: 'exact' });
  const onProgress = ({ message }) => expect(message).not.toMatch(/factorising|step \d{3}/);
  const found = inFloat(large, criterion, { onProgress });

  const expected = exact.coefficients ?? [exact.value!];
  for (let regime = 0; regime < REGIMES; regime++) {
    const own = <T extends { slice(from: number, to: number): T }>(all: T) =>
      all.slice(regime * PRIME, (regime + 1) * PRIME);
    expect(new Set(own(found.actions))).toEqual(new Set([exact.policy[regime] - 2 * regime]));
    expected.forEach((values, term) => {
      const mean = own([found.lead, found.bias][term]).reduce((sum, value) => sum + value) / PRIME;
      if (toNumber(values[regime]) === 0) expect(Math.abs(mean)).toBeLessThan(1e-9);
      else expectClose(mean, toNumber(values[regime]));
    });
  }
});
