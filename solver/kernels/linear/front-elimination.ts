import { addressOf, Doubles } from '../arrays';
import { combineAt } from './vectors';

/** The work goes by tiles of this many rows and columns, which fit in the processor's registers. */
const TILE = 4;

export function wholeTiles(count: i32): i32 {
  return (count + TILE - 1) & -TILE;
}

/**
 * Eliminates the first `pivots` states of a dense front of `size` rows, each with its leak after its last column, and
 * padded with zeros to whole tiles. A pivot is the sum of what leaves its row, so nothing is subtracted. Afterwards
 * a pivot's row holds L, 1/pivot and U over the pivot; any other row holds L and what is left of the chain.
 */
export function eliminateFront(front: Doubles, size: i32, pivots: i32): void {
  const width = wholeTiles(size + 1);
  const stride = usize(width) << 3;
  for (let row = 0; row < size; row += TILE) {
    const finished = min(row, pivots);
    const own = addressOf(front, row * width);
    for (let column = 0; column < width; column += TILE) {
      const tile = addressOf(front, row * width + column);
      if (column > 0 && finished > 0) addProduct(tile, own, addressOf(front, column), min(column, finished), stride);
      if (column < finished) addWithinTile(tile, addressOf(front, column * width + column), finished - column, stride);
    }
    for (let pivot = row; pivot < row + TILE && pivot < pivots; pivot++) eliminateWithinRows(front, pivot, row, width);
  }
}

/** tile += L U, over `count` pivots. */
function addProduct(tile: usize, lower: usize, upper: usize, count: i32, stride: usize): void {
  const third = stride << 1;
  let a0 = v128.load(tile);
  let a1 = v128.load(tile, 16);
  let b0 = v128.load(tile + stride);
  let b1 = v128.load(tile + stride, 16);
  let c0 = v128.load(tile + third);
  let c1 = v128.load(tile + third, 16);
  let d0 = v128.load(tile + third + stride);
  let d1 = v128.load(tile + third + stride, 16);
  const end = lower + (usize(count) << 3);
  do {
    const u0 = v128.load(upper);
    const u1 = v128.load(upper, 16);
    let factor = v128.load64_splat(lower);
    a0 = f64x2.add(a0, f64x2.mul(factor, u0));
    a1 = f64x2.add(a1, f64x2.mul(factor, u1));
    factor = v128.load64_splat(lower + stride);
    b0 = f64x2.add(b0, f64x2.mul(factor, u0));
    b1 = f64x2.add(b1, f64x2.mul(factor, u1));
    factor = v128.load64_splat(lower + third);
    c0 = f64x2.add(c0, f64x2.mul(factor, u0));
    c1 = f64x2.add(c1, f64x2.mul(factor, u1));
    factor = v128.load64_splat(lower + third + stride);
    d0 = f64x2.add(d0, f64x2.mul(factor, u0));
    d1 = f64x2.add(d1, f64x2.mul(factor, u1));
    lower += 8;
    upper += stride;
  } while (lower < end);
  v128.store(tile, a0);
  v128.store(tile, a1, 16);
  v128.store(tile + stride, b0);
  v128.store(tile + stride, b1, 16);
  v128.store(tile + third, c0);
  v128.store(tile + third, c1, 16);
  v128.store(tile + third + stride, d0);
  v128.store(tile + third + stride, d1, 16);
}

/** The share of the pivots in the tile's own columns, of which the first `finished` count. */
function addWithinTile(tile: usize, diagonal: usize, finished: i32, stride: usize): void {
  const u01 = load<f64>(diagonal, 8);
  const u02 = load<f64>(diagonal, 16);
  const u03 = load<f64>(diagonal, 24);
  const u12 = finished > 1 ? load<f64>(diagonal + stride, 16) : 0;
  const u13 = finished > 1 ? load<f64>(diagonal + stride, 24) : 0;
  const u23 = finished > 2 ? load<f64>(diagonal + (stride << 1), 24) : 0;
  for (let row = 0; row < TILE; row++, tile += stride) {
    const l0 = load<f64>(tile);
    const l1 = load<f64>(tile, 8) + l0 * u01;
    const l2 = load<f64>(tile, 16) + l0 * u02 + l1 * u12;
    store<f64>(tile, l1, 8);
    store<f64>(tile, l2, 16);
    store<f64>(tile, load<f64>(tile, 24) + l0 * u03 + l1 * u13 + l2 * u23, 24);
  }
}

/** Finishes a pivot's row, and adds it to the later rows of its tile. */
function eliminateWithinRows(front: Doubles, pivot: i32, firstRow: i32, width: i32): void {
  const diagonal = pivot * width + pivot;
  const count = width - pivot - 1;
  let total: f64 = 0;
  for (let index = 1; index <= count; index++) total += front[diagonal + index];
  const inverse = 1 / total;
  front[diagonal] = inverse;
  for (let index = 1; index <= count; index++) front[diagonal + index] *= inverse;
  for (let row = pivot + 1; row < firstRow + TILE; row++) {
    const rest = addressOf(front, row * width + pivot + 1);
    combineAt(rest, rest, front[row * width + pivot], addressOf(front, diagonal + 1), count);
  }
}
