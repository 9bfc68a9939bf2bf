import { room, Doubles } from '../arrays';
import { maxNorm } from '../linear/vectors';
import { Bounded } from '../precise/bounded';
import { Workspace } from '../workspace';

/** The values for people, times a sign, with what is known of their errors: see `Reported` on the host. */
export class Report {
  readonly values: Doubles;
  error: f64 = 0;
  relativeError: f64 = 0;
  entrywiseError: f64 = 0;

  constructor(workspace: Workspace, vector: Bounded, sign: f64) {
    const high = vector.high;
    const values = room<f64>(high.length);
    this.values = values;
    const largest = maxNorm(high);
    const negligible = 1e-9 * (largest + workspace.largestReward);
    for (let state = 0; state < high.length; state++) {
      const size = abs(high[state]);
      const error = vector.error[state];
      const isNoise = size <= error && error <= negligible;
      const bound = error + (isNoise ? size : abs(vector.low[state]));
      values[state] = isNoise ? 0 : sign * high[state];
      if (bound > this.error || isNaN(bound)) this.error = bound;
      if (bound > this.entrywiseError * size) this.entrywiseError = bound / size;
    }
    // Where all values cancel to 0, the rewards set the scale.
    const scale = largest + (workspace.model.isExact ? 1e-12 : 1e-3) * workspace.largestReward;
    this.relativeError = !isFinite(largest) ? NaN : this.error === 0 ? 0 : this.error / scale;
  }
}
