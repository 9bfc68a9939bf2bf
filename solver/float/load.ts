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
const MAX_SLOT_BITS = 15;

/** The probabilities by slot: see `solver/kernels/model/model.ts`. */
interface Table {
  readonly targetBits: number;
  readonly value: Wasm.Doubles;
  readonly denominator: Wasm.Doubles;
}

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
  const { probability, reward } = model;
  const targets = kernels.putInts(model.target);
  const table = packed(kernels, probability, targets, model.stateCount) ?? unpacked(kernels, model, targets);
  const copy = call.newModel(
    kernels.putInts(model.choiceStart),
    kernels.putInts(model.transitionStart),
    targets,
    table.targetBits,
    call.newNumbers(table.value, false, probability.large.length),
    table.denominator,
    call.newNumbers(kernels.putDoubles(reward.value), true, reward.large.length),
    model.isExact,
  );
  const leak = Q.subtract(Q.ONE, discount);
  return call.newWorkspace(copy, LINEAR_METHODS.indexOf(method), ...twoDoubles(discount), ...twoDoubles(leak));
}

/** Enters each probability's slot above its target. Undefined where the distinct probabilities are too many. */
function packed(kernels: Kernels, numbers: Numbers, targets: Wasm.Ints, stateCount: number): Table | undefined {
  const { call } = kernels;
  const count = numbers.value.length;
  const targetBits = 32 - Math.clz32(stateCount);
  const slots = 2 ** Math.min(MAX_SLOT_BITS, 32 - targetBits, 32 - Math.clz32(count));
  const window = Math.min(WINDOW, count);
  const [value, denominator, values, denominators] = [slots, slots, window, window].map((length) =>
    call.newDoubles(length, 0),
  );
  const packer = call.newPacker(targets, targetBits, value, denominator);
  // Packing allocates nothing, so these views last.
  const [valueView, denominatorView] = [kernels.doubles(values), kernels.doubles(denominators)];
  for (let first = 0; first < count; first += window) {
    const end = Math.min(first + window, count);
    valueView.set(numbers.value.subarray(first, end));
    denominatorView.set(numbers.denominator.subarray(first, end));
    if (!call.pack(packer, first, end - first, values, denominators)) return undefined;
  }
  return { targetBits, value, denominator };
}

/** With no bit left for a slot, each transition has its own. */
function unpacked(kernels: Kernels, { target, probability }: Model, targets: Wasm.Ints): Table {
  kernels.ints(targets).set(target);
  return {
    targetBits: 31,
    value: kernels.putDoubles(probability.value),
    denominator: kernels.putDoubles(probability.denominator),
  };
}
