import { addressOf, Doubles, Ints } from '../arrays';

/** The largest magnitude; NaN if there is a NaN. */
export function maxNorm(x: Doubles): f64 {
  let largest: f64 = 0;
  for (let index = 0, end = x.length; index < end; index++) {
    const size = abs(x[index]);
    if (size <= largest) continue;
    if (isNaN(size)) return NaN;
    largest = size;
  }
  return largest;
}

export function argMax(x: Doubles): i32 {
  let best = 0;
  for (let index = 1, end = x.length; index < end; index++) if (x[index] > x[best]) best = index;
  return best;
}

export function sum(x: Doubles): f64 {
  let total: f64 = 0;
  for (let index = 0, end = x.length; index < end; index++) total += x[index];
  return total;
}

export function dot(x: Doubles, y: Doubles): f64 {
  return dotAt(addressOf(x, 0), addressOf(y, 0), x.length);
}

/** Of `count` doubles from two addresses. */
export function dotAt(x: usize, y: usize, count: i32): f64 {
  let even = f64x2.splat(0);
  let odd = f64x2.splat(0);
  for (; count >= 4; count -= 4, x += 32, y += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(x), v128.load(y)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
  }
  even = f64x2.add(even, odd);
  let total = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (; count > 0; count--, x += 8, y += 8) total += load<f64>(x) * load<f64>(y);
  return total;
}

/** to = x + factor × y, for `count` doubles from three addresses. `to` may be x or y. */
export function combineAt(to: usize, x: usize, factor: f64, y: usize, count: i32): void {
  const factors = f64x2.splat(factor);
  for (; count >= 2; count -= 2, to += 16, x += 16, y += 16) {
    v128.store(to, f64x2.add(v128.load(x), f64x2.mul(factors, v128.load(y))));
  }
  if (count > 0) store<f64>(to, load<f64>(x) + factor * load<f64>(y));
}

/** result = x + factor × y. The result may be x or y. */
export function combine(result: Doubles, x: Doubles, factor: f64, y: Doubles): void {
  combineAt(addressOf(result, 0), addressOf(x, 0), factor, addressOf(y, 0), result.length);
}

/** x ← factor × x + shift */
export function rescale(x: Doubles, factor: f64, shift: f64): void {
  for (let index = 0, end = x.length; index < end; index++) x[index] = factor * x[index] + shift;
}

/** result[k] = x[indices[k]] */
export function gather(result: Doubles, x: Doubles, indices: Ints): void {
  for (let index = 0, end = indices.length; index < end; index++) result[index] = x[indices[index]];
}

/** result[indices[k]] = x[k] */
export function scatter(result: Doubles, x: Doubles, indices: Ints): void {
  for (let index = 0, end = indices.length; index < end; index++) result[indices[index]] = x[index];
}

/** `b > a ? b : a` in one instruction. The built-in `max` branches, which is slow where the winner is hard to foresee. */
export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}
