import type { Queries } from '../../language-server/worker/query.js';
import { exportModel, importModel } from './exchange.js';

/** What the extension may ask a worker, by name. */
export const QUERIES: Queries = { import: importModel, export: exportModel };
