import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** A new folder outside the checkout. Its name has a space and an accent, as users' folders do. */
export const scratchFolder = () => fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'mdp é ')));
