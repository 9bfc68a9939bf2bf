import { BLACKWELL, type Criterion } from '../../solver/criterion.js';
import { chosenCriterion } from '../formats/criterion-choice.js';
import { openModel, type Opened, type OpenOptions } from '../formats/open.js';
import { readModelFiles } from './files.js';
import { report } from './messages.js';
import { type CriterionFlags, type ModelFlags } from './options.js';
import { onProgress } from './progress.js';

export interface LoadedModel extends Opened {
  /** That of the flags, or else of the file, or else Blackwell. */
  readonly criterion: Criterion;
  readonly title?: string;
  /** From the files' bytes to the checked model. */
  readonly buildSeconds: number;
}

export function openOptionsOf({
  from,
  set,
  min,
  max,
  reward,
  until,
  maxStates,
  maxTransitions,
}: ModelFlags): OpenOptions {
  const sense = min ? 'min' : max ? 'max' : undefined;
  return { format: from, set, sense, reward, until, maxStates, maxTransitions, onProgress };
}

/** Reads a model of any format, and reports its warnings. */
export async function loadModel(
  files: readonly string[],
  flags: ModelFlags & CriterionFlags & { stop?: string },
): Promise<LoadedModel> {
  const asked = chosenCriterion(flags);
  const sources = await readModelFiles(files);
  const startedAt = performance.now();
  const opened = openModel(sources, { ...openOptionsOf(flags), ignoreStops: flags.stop !== undefined });
  const buildSeconds = (performance.now() - startedAt) / 1000;
  report(opened.findings);
  const { criterion = BLACKWELL, title } = opened.content;
  return { ...opened, criterion: asked ?? criterion, title, buildSeconds };
}
