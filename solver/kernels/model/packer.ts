import { filled, Doubles, Ints } from '../arrays';

/** Builds the table of distinct probabilities from a stream of them, and enters each one's slot above its target. */
export class Packer {
  private count: i32 = 0;
  /** A hash table of slots, at most half full. */
  private readonly buckets: Ints;

  constructor(
    private readonly packed: Ints,
    private readonly targetBits: i32,
    /** The table, with room for a power of two of them, up to 2¹⁵. */
    private readonly value: Doubles,
    private readonly denominator: Doubles,
  ) {
    this.buckets = filled<i32>(2 * value.length, -1);
  }

  /** Takes `count` probabilities, from transition `first` on. False if the table is too small for them. */
  pack(first: i32, count: i32, values: Doubles, denominators: Doubles): bool {
    const packed = this.packed;
    const buckets = this.buckets;
    const knownValue = this.value;
    const knownDenominator = this.denominator;
    const last = buckets.length - 1;
    const bits = this.targetBits;
    for (let index = 0; index < count; index++) {
      const value = values[index];
      const denominator = denominators[index];
      const key = reinterpret<u64>(value) + (reinterpret<u64>(denominator) >>> 32);
      let bucket = i32((key * 0x9e3779b97f4a7c15) >>> 48) & last;
      let slot = buckets[bucket];
      while (slot >= 0 && (knownValue[slot] !== value || knownDenominator[slot] !== denominator)) {
        slot = buckets[(bucket = (bucket + 1) & last)];
      }
      if (slot < 0) {
        if (this.count === knownValue.length) return false;
        slot = buckets[bucket] = this.count++;
        knownValue[slot] = value;
        knownDenominator[slot] = denominator;
      }
      packed[first + index] |= slot << bits;
    }
    return true;
  }
}
