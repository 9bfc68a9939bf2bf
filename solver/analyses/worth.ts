import type { Scalar } from '../arithmetic/scalar.js';
import type { PolicyValue } from '../solution.js';

/** The one number that sums a state up: its value, or else its gain. */
export function worthOf({ value, coefficients }: PolicyValue, state: number): Scalar {
  return (value ?? coefficients![0])[state];
}
