import { groupBy } from './components.js';

export function identityOrder(size: number): Int32Array {
  const order = new Int32Array(size);
  for (let index = 0; index < size; index++) order[index] = index;
  return order;
}

/** The inverse of a permutation. */
export function positionsIn(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length);
  for (let index = 0; index < order.length; index++) position[order[index]] = index;
  return position;
}

/** The indices from the highest value to the lowest, nearly: values in one of `length` equal bands keep their order. */
export function fallingOrder(values: Float64Array): Int32Array {
  const size = values.length;
  let lowest = Infinity;
  let highest = -Infinity;
  for (let index = 0; index < size; index++) {
    if (values[index] < lowest) lowest = values[index];
    if (values[index] > highest) highest = values[index];
  }
  const scale = (size - 1) / (highest - lowest);
  const band = new Int32Array(size);
  for (let index = 0; index < size; index++) band[index] = (highest - values[index]) * scale;
  return groupBy(band, size).members;
}
