import { parentPort } from 'node:worker_threads';
import { serveJobs } from '../../language-server/worker/serve.js';
import { QUERIES } from './queries.js';

const port = parentPort!;
port.on(
  'message',
  serveJobs(QUERIES, (reply, transfer) => port.postMessage(reply, transfer)),
);
