/**
 * Eliminates the first `pivots` states of a dense front of `size` rows, each with its leak as a last column.
 * A pivot is the sum of what leaves its row, so nothing is subtracted. Afterwards a pivot's row holds L, 1/pivot and
 * U over the pivot; any other row holds L and what is left of the chain.
 */
export function eliminateFront(front: Float64Array, size: number, pivots: number): void {
  const width = size + 1;
  for (let row = 0; row < size; row += 2) {
    const own = row * width;
    const count = Math.min(2, size - row);
    const shared = count === 2 ? Math.min(row, pivots) & ~3 : 0;
    for (let pivot = 0; pivot < shared; pivot += 4) addFourToTwo(front, own, pivot, width);
    for (let next = row; next < row + count; next++) {
      for (let pivot = shared; pivot < next && pivot < pivots; pivot++) addOne(front, next * width, pivot, width);
      if (next < pivots) normalise(front, next * width + next, (next + 1) * width);
    }
  }
}

function normalise(front: Float64Array, diagonal: number, end: number): void {
  let pivot = 0;
  for (let index = diagonal + 1; index < end; index++) pivot += front[index];
  const inverse = (front[diagonal] = 1 / pivot);
  for (let index = diagonal + 1; index < end; index++) front[index] *= inverse;
}

function addOne(front: Float64Array, own: number, pivot: number, width: number): void {
  const factor = front[own + pivot];
  if (factor === 0) return;
  const other = pivot * width;
  for (let column = pivot + 1; column < width; column++) front[own + column] += factor * front[other + column];
}

/** Four pivot rows into two rows at once: the time goes into memory traffic, and this needs a third of it. */
function addFourToTwo(front: Float64Array, a: number, pivot: number, width: number): void {
  const b = a + width;
  const p = pivot * width;
  const q = p + width;
  const r = q + width;
  const s = r + width;
  const a0 = front[a + pivot];
  const b0 = front[b + pivot];
  const a1 = (front[a + pivot + 1] += a0 * front[p + pivot + 1]);
  const b1 = (front[b + pivot + 1] += b0 * front[p + pivot + 1]);
  const a2 = (front[a + pivot + 2] += a0 * front[p + pivot + 2] + a1 * front[q + pivot + 2]);
  const b2 = (front[b + pivot + 2] += b0 * front[p + pivot + 2] + b1 * front[q + pivot + 2]);
  const a3 = (front[a + pivot + 3] +=
    a0 * front[p + pivot + 3] + a1 * front[q + pivot + 3] + a2 * front[r + pivot + 3]);
  const b3 = (front[b + pivot + 3] +=
    b0 * front[p + pivot + 3] + b1 * front[q + pivot + 3] + b2 * front[r + pivot + 3]);
  if (a0 + a1 + a2 + a3 + b0 + b1 + b2 + b3 === 0) return;
  for (let column = pivot + 4; column < width; column++) {
    const u0 = front[p + column];
    const u1 = front[q + column];
    const u2 = front[r + column];
    const u3 = front[s + column];
    front[a + column] += a0 * u0 + a1 * u1 + (a2 * u2 + a3 * u3);
    front[b + column] += b0 * u0 + b1 * u1 + (b2 * u2 + b3 * u3);
  }
}
