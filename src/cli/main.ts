import { tuneEngine } from '../tune-engine.js';
import { run } from './program.js';

/** Defined by the build. */
declare const MDP_VERSION: string;

tuneEngine();
void run(process.argv.slice(2), MDP_VERSION).then((status) => (process.exitCode = status));
