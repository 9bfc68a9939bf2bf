import type { SolveOptions } from '../solution.js';

/** What an analysis passes on to the solves that it makes. */
export type AnalysisOptions = Pick<SolveOptions, 'arithmetic' | 'onProgress'>;
