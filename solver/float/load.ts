import * as Q from '../arithmetic/rational.js';
import type { Rational } from '../arithmetic/rational.js';
import type { Model } from '../model/model.js';
import type { Numbers } from '../model/numbers.js';
import type { LinearMethod } from '../solution.js';
import type * as Wasm from '../wasm/exports.js';
import type { Kernels } from '../wasm/kernels.js';

const LINEAR_METHODS: readonly (LinearMethod | undefined)[] = [undefined, 'dense', 'direct', 'krylov'];
/** Probabilities pass through a window of this many, which stays in the processor's cache. */
const WINDOW = 8192;
/** Leaves no bit for a slot, and so means that each transition has its own. */
const UNPACKED = 31;

/** The nearest double, and the nearest double to the rest. */
export function twoDoubles(value: Rational): [high: number, low: number] {
  const high = Q.toNumber(value);
  return [high, Number.isFinite(high) ? Q.toNumber(Q.subtract(value, Q.fromDouble(high))) : 0];
}

/** Copies the model into the kernels' memory, for one discount. */
export function loadWorkspace(
  kernels: Kernels,
  model: Model,
  discount: Rational,
  method: LinearMethod | undefined,
): Wasm.Workspace {
  const { call } = kernels;
  const column = ({ value, denominator, large }: Numbers, isReward: boolean): Wasm.Numbers =>
    call.newNumbers(kernels.putDoubles(value), kernels.putDoubles(denominator), isReward, large.length);
  const targets = kernels.putInts(model.target);
  const targetBits = 32 - Math.clz32(model.stateCount);
  const table = packProbabilities(kernels, model.probability, targets, targetBits);
  if (!table) kernels.ints(targets).set(model.target);
  const copy = call.newModel(
    kernels.putInts(model.choiceStart),
    kernels.putInts(model.transitionStart),
    targets,
    table ? targetBits : UNPACKED,
    table ?? column(model.probability, false),
    column(model.reward, true),
    model.isExact,
  );
  const leak = Q.subtract(Q.ONE, discount);
  return call.newWorkspace(copy, LINEAR_METHODS.indexOf(method), ...twoDoubles(discount), ...twoDoubles(leak));
}

/** Undefined where the distinct probabilities are too many. */
function packProbabilities(
  kernels: Kernels,
  { value, denominator, large }: Numbers,
  targets: Wasm.Ints,
  targetBits: number,
): Wasm.Numbers | undefined {
  const { call } = kernels;
  const packer = call.newPacker(targets, targetBits);
  const [values, denominators] = [value, denominator].map(() => call.newDoubles(Math.min(WINDOW, value.length), 0));
  // Packing allocates nothing, so these views last.
  const [valueView, denominatorView] = [kernels.doubles(values), kernels.doubles(denominators)];
  for (let first = 0; first < value.length; first += WINDOW) {
    const end = Math.min(first + WINDOW, value.length);
    valueView.set(value.subarray(first, end));
    denominatorView.set(denominator.subarray(first, end));
    if (!call.pack(packer, first, end - first, values, denominators)) return undefined;
  }
  return call.packedNumbers(packer, large.length);
}
