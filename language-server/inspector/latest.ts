/** Keeps the last result for each owner, for as long as the owner lives. */
export class Latest<T> {
  private readonly results = new WeakMap<object, { key: string; result: T }>();

  get(owner: object, parameters: unknown, compute: () => T): T {
    const key = JSON.stringify(parameters);
    if (this.results.get(owner)?.key !== key) this.results.set(owner, { key, result: compute() });
    return this.results.get(owner)!.result;
  }
}
