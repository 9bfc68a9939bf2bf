import { inspectorQuery } from '../../language-server/inspector/answer.js';
import type { Queries } from '../../language-server/worker/query.js';
import { comparisonCsv } from '../formats/policy/comparison-csv.js';
import { policyCsv } from '../formats/policy/csv.js';
import { readPolicy } from '../formats/policy/read-policy.js';
import { exportModel, importModel } from './exchange.js';

/** What the extension may ask a worker, by name. */
export const QUERIES: Queries = {
  import: importModel,
  export: exportModel,
  inspect: inspectorQuery({ readPolicy, policyCsv, comparisonCsv }),
};
