import type { Queries } from '../../language-server/worker/query.js';

/** What the extension may ask a worker, by name. */
export const QUERIES: Queries = {};
