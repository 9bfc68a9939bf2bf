/** Below this size a copy costs the receiver nothing worth saving. */
const MIN_TRANSFER_BYTES = 1 << 14;

/**
 * A copy of plain data with large typed arrays of its own, and their buffers. Transferring those, the worker keeps
 * its model and pays for the copy, while the server's thread, which must stay free for hovers, pays nothing.
 */
export function transferable<T>(value: T): { copy: T; buffers: ArrayBuffer[] } {
  const buffers: ArrayBuffer[] = [];
  const copyOf = (part: unknown): unknown => {
    if (typeof part !== 'object' || part === null) return part;
    if (ArrayBuffer.isView(part)) {
      const column = part as Uint8Array<ArrayBuffer>;
      if (column.buffer.byteLength < MIN_TRANSFER_BYTES) return part;
      const own = column.slice();
      buffers.push(own.buffer);
      return own;
    }
    if (Array.isArray(part)) return ArrayBuffer.isView(part[0]) ? part.map(copyOf) : part;
    if (Object.getPrototypeOf(part) !== Object.prototype) return part;
    return Object.fromEntries(Object.entries(part).map(([key, field]) => [key, copyOf(field)]));
  };
  return { copy: copyOf(value) as T, buffers };
}
