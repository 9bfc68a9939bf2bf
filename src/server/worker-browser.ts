import { serveJobs } from '../../language-server/worker/serve.js';
import { QUERIES } from './queries.js';

// The only message from the extension is the port to the server.
self.onmessage = ({ data: port }: MessageEvent<MessagePort>) => {
  const serve = serveJobs(QUERIES, (reply, transfer) => port.postMessage(reply, transfer));
  port.onmessage = ({ data }) => serve(data);
};
