/** The largest magnitude; NaN if there is a NaN. */
export function maxNorm(x: Float64Array): number {
  let largest = 0;
  for (let index = 0; index < x.length; index++) {
    const size = Math.abs(x[index]);
    if (!(size <= largest)) {
      if (size !== size) return NaN;
      largest = size;
    }
  }
  return largest;
}

export function argMax(x: Float64Array): number {
  let best = 0;
  for (let index = 1; index < x.length; index++) if (x[index] > x[best]) best = index;
  return best;
}

export function sum(x: Float64Array): number {
  let total = 0;
  for (let index = 0; index < x.length; index++) total += x[index];
  return total;
}

export function dot(x: Float64Array, y: Float64Array): number {
  let total = 0;
  for (let index = 0; index < x.length; index++) total += x[index] * y[index];
  return total;
}

/** result = x + factor × y + shift. The result may be x or y. */
export function combine(result: Float64Array, x: Float64Array, factor: number, y: Float64Array, shift: number): void {
  for (let index = 0; index < result.length; index++) result[index] = x[index] + factor * y[index] + shift;
}

/** result[k] = x[indices[k]] */
export function gather(result: Float64Array, x: Float64Array, indices: Int32Array): void {
  for (let index = 0; index < indices.length; index++) result[index] = x[indices[index]];
}

/** result[indices[k]] = x[k] */
export function scatter(result: Float64Array, x: Float64Array, indices: Int32Array): void {
  for (let index = 0; index < indices.length; index++) result[indices[index]] = x[index];
}
