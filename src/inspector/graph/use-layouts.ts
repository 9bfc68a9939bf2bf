import { instance, type Viz } from '@viz-js/viz';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { GraphSlice } from '../../../language-server/inspector/protocol.js';
import { elementsOf } from './elements.js';
import { layoutsOf, type Layout } from './layout.js';

let loading: Promise<Viz> | undefined;

/** The ways to draw the slice, or why there is none. Both are absent while Graphviz loads. */
export function useLayouts(slice: GraphSlice | undefined): { layouts?: Layout[]; error?: string } {
  const [graphviz, setGraphviz] = useState<Viz | Error>();
  useEffect(() => void (loading ??= instance()).then(setGraphviz, setGraphviz), []);
  // Selecting another state of a whole graph gives an equal slice, which needs no new layout.
  return useMemo(() => {
    try {
      if (graphviz instanceof Error) throw graphviz;
      return { layouts: slice && graphviz && layoutsOf(graphviz, elementsOf(slice)) };
    } catch (error) {
      loading = undefined;
      return { error: `The graph could not be laid out: ${(error as Error).message}` };
    }
  }, [graphviz, JSON.stringify(slice)]);
}
