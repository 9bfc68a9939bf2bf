import { UndecidedError } from '../errors.js';
import { KERNELS } from '../generated/kernels.js';
import { NULL, type Bytes, type Doubles, type Exports, type Ints, type Pointer } from './exports.js';
import { forwardTo, type Host } from './host.js';

/** Memory never shrinks, so an instance that has grown past this is not kept for the next use. */
const MAX_IDLE_BYTES = 64 * 2 ** 20;
const MAX_ARRAY_BYTES = 2 ** 30;

let compiled: WebAssembly.Module | undefined;
const idle: Kernels[] = [];

function compileKernels(): WebAssembly.Module {
  if (compiled) return compiled;
  const text = atob(KERNELS);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return (compiled = new WebAssembly.Module(bytes));
}

/** Lends an instance to one piece of work. No pointer or view may outlive it. */
export function withKernels<T>(work: (kernels: Kernels) => T): T {
  const kernels = idle.pop() ?? new Kernels();
  let isSound = true;
  try {
    return work(kernels);
  } catch (error) {
    isSound = !(error instanceof WebAssembly.RuntimeError);
    // The allocator ends with this instruction when the memory cannot grow.
    throw !isSound && /unreachable/i.test((error as Error).message) ? outOfMemory() : error;
  } finally {
    if (isSound && kernels.call.memory.buffer.byteLength <= MAX_IDLE_BYTES) idle.push(kernels.cleared());
  }
}

function outOfMemory(): UndecidedError {
  return new UndecidedError('The solver has run out of working memory, of which it can use 4 GB at most.');
}

/** An instance of the kernels, with the ways into and out of its memory. A view holds until the next call. */
export class Kernels {
  readonly call: Exports;
  host: Host | undefined;
  private readonly kept: Set<Pointer> = new Set();

  constructor() {
    const abort = (message: Pointer): never => {
      const text = String.fromCharCode(...new Uint16Array(this.bytes(message as Bytes).slice().buffer));
      throw text === 'Allocation too large' ? outOfMemory() : new WebAssembly.RuntimeError(text);
    };
    const imports = { env: { abort }, host: { ...forwardTo(() => this.host!) } };
    this.call = new WebAssembly.Instance(compileKernels(), imports).exports as unknown as Exports;
  }

  /** Saves the object, and all that it refers to, from being collected. */
  keep<P extends Pointer>(object: P): P {
    // Addresses above 2 GB arrive as negative numbers from a call, and as positive ones among parts.
    const address = (object >>> 0) as P;
    if (!this.kept.has(address)) this.call.__pin(address);
    this.kept.add(address);
    return address;
  }

  release(object: Pointer): void {
    if (this.kept.delete(object)) this.call.__unpin(object);
  }

  /** Frees everything but these, which must have been kept. */
  keepOnly(...objects: readonly Pointer[]): void {
    for (const object of this.kept) if (!objects.includes(object)) this.release(object);
    this.call.__collect();
  }

  cleared(): this {
    this.host = undefined;
    this.keepOnly();
    return this;
  }

  doubles(array: Doubles): Float64Array {
    return new Float64Array(this.call.memory.buffer, array >>> 0, this.byteLength(array) / 8);
  }

  ints(array: Ints): Int32Array {
    return new Int32Array(this.call.memory.buffer, array >>> 0, this.byteLength(array) / 4);
  }

  bytes(array: Bytes): Uint8Array {
    return new Uint8Array(this.call.memory.buffer, array >>> 0, this.byteLength(array));
  }

  putDoubles(values: ArrayLike<number>): Doubles {
    const array = this.allocate(8 * values.length) as Doubles;
    this.doubles(array).set(values);
    return array;
  }

  putInts(values: Int32Array): Ints {
    const array = this.allocate(values.byteLength) as Ints;
    this.ints(array).set(values);
    return array;
  }

  putBytes({ buffer, byteOffset, byteLength }: ArrayBufferView): Bytes {
    const array = this.allocate(byteLength) as Bytes;
    this.bytes(array).set(new Uint8Array(buffer, byteOffset, byteLength));
    return array;
  }

  putOptional(values: Uint8Array | undefined): Bytes | typeof NULL {
    return values ? this.putBytes(values) : NULL;
  }

  private allocate(bytes: number): Pointer {
    if (bytes >= MAX_ARRAY_BYTES) throw outOfMemory();
    return this.call.allocate(bytes);
  }

  /** An object's size stands right before it. */
  private byteLength(object: Pointer): number {
    return new DataView(this.call.memory.buffer).getUint32((object >>> 0) - 4, true);
  }
}
