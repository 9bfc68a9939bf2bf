// The language server in a web worker.
import { BrowserMessageReader, BrowserMessageWriter, createConnection } from 'vscode-languageserver/browser.js';
import { startServer } from '../../language-server/server/server.js';
import { borrowWorkers } from './browser-workers.js';

// The first message is the port through which workers are borrowed. The protocol's own messages follow it.
self.onmessage = ({ data: port }: MessageEvent<MessagePort>) => {
  const connection = createConnection(new BrowserMessageReader(self), new BrowserMessageWriter(self));
  startServer(connection, { spawnWorker: borrowWorkers(port) });
};
