/** Node v has edges to `target[start[v]]` up to, but without, `target[start[v + 1]]`. */
export interface Graph {
  readonly start: Int32Array;
  readonly target: Int32Array;
}

/** Strongly connected components, numbered so that no edge leads to a higher one. */
export interface Components {
  readonly count: number;
  readonly componentOf: Int32Array;
  /** Component k consists of `members[start[k]]` up to, but without, `members[start[k + 1]]`, in rising order. */
  readonly start: Int32Array;
  readonly members: Int32Array;
}

/** Tarjan's algorithm with explicit stacks, since a path may be millions of nodes long. */
export function stronglyConnectedComponents({ start, target }: Graph): Components {
  const size = start.length - 1;
  const componentOf = new Int32Array(size).fill(-1);
  const visit = new Int32Array(size);
  const low = new Int32Array(size);
  const nextEdge = start.slice(0, size);
  const path = new Int32Array(size);
  const open = new Int32Array(size);
  let visits = 0;
  let openCount = 0;
  let count = 0;
  for (let root = 0; root < size; root++) {
    if (visit[root] !== 0) continue;
    let depth = 0;
    path[0] = open[openCount++] = root;
    visit[root] = low[root] = ++visits;
    while (depth >= 0) {
      const node = path[depth];
      const end = start[node + 1];
      let edge = nextEdge[node];
      let lowest = low[node];
      for (; edge < end && visit[target[edge]] !== 0; edge++) {
        const next = target[edge];
        if (componentOf[next] < 0 && low[next] < lowest) lowest = low[next];
      }
      low[node] = lowest;
      nextEdge[node] = edge;
      if (edge < end) {
        const next = target[edge];
        path[++depth] = open[openCount++] = next;
        visit[next] = low[next] = ++visits;
        continue;
      }
      depth--;
      if (lowest !== visit[node]) continue;
      do componentOf[open[--openCount]] = count;
      while (open[openCount] !== node);
      count++;
    }
  }
  return { count, componentOf, ...groupBy(componentOf, count) };
}

/** A counting sort of the indices of `groupOf`. */
export function groupBy(groupOf: Int32Array, count: number): { start: Int32Array; members: Int32Array } {
  const start = new Int32Array(count + 1);
  for (let item = 0; item < groupOf.length; item++) start[groupOf[item] + 1]++;
  for (let group = 0; group < count; group++) start[group + 1] += start[group];
  const next = start.slice(0, count);
  const members = new Int32Array(groupOf.length);
  for (let item = 0; item < groupOf.length; item++) members[next[groupOf[item]]++] = item;
  return { start, members };
}

/** 1 for each component that no edge leaves. In a policy's chain these are the recurrent classes. */
export function closedComponents({ start, target }: Graph, { count, componentOf }: Components): Uint8Array {
  const closed = new Uint8Array(count).fill(1);
  for (let node = 0; node < componentOf.length; node++) {
    const component = componentOf[node];
    for (let edge = start[node]; edge < start[node + 1]; edge++) {
      if (componentOf[target[edge]] !== component) closed[component] = 0;
    }
  }
  return closed;
}
