import type { Command } from 'commander';
import { decodeText, encodeLike } from '../../language-server/syntax/decode.js';
import { parseText } from '../../language-server/syntax/parse.js';
import { applyEdits } from '../../language-server/validation/diagnostic.js';
import { formattingEdits } from '../../language-server/writing/format/format.js';
import { findingsOf } from '../formats/finding.js';
import { Failure, Status } from './failure.js';
import { readSource, writeFiles } from './files.js';
import { report, say } from './messages.js';
import { print, printLines } from './output.js';

interface FormatFlags {
  readonly check?: boolean;
}

export function addFormatCommand(program: Command): void {
  program
    .command('format')
    .description('lay out models in place')
    .argument('<FILE...>', 'the models, or - to format standard input to standard output')
    .option('--check', 'change nothing, and exit with status 1 if a file is not formatted')
    .action(format);
}

async function format(files: string[], flags: FormatFlags): Promise<void> {
  let status: Status = Status.Done;
  for (const file of files) {
    try {
      await formatFile(file, flags);
    } catch (error) {
      // One bad file does not keep the others from being formatted.
      if (!(error instanceof Failure)) throw error;
      if (error.message) say('error', error.message);
      if (error.status > status) status = error.status;
    }
  }
  if (status !== Status.Done) throw new Failure(status);
}

async function formatFile(file: string, { check }: FormatFlags): Promise<void> {
  const { name, bytes } = await readSource(file);
  const text = decodeText(bytes);
  const parsed = parseText(text);
  if (parsed.diagnostics.length > 0) {
    report(findingsOf(name, text, parsed.diagnostics));
    throw new Failure(Status.Model);
  }
  const formatted = applyEdits(text, formattingEdits(parsed));
  if (file === '-' && !check) return print(formatted);
  if (formatted === text) return;
  if (check) {
    printLines(`${name}: not formatted`);
    throw new Failure(Status.Model);
  }
  if (Buffer.compare(encodeLike(bytes, text), bytes) !== 0) {
    throw new Failure(Status.Model, `${name} is left as it is: it has bytes that are no text, which would be lost.`);
  }
  await writeFiles([{ path: file, pieces: encodeLike(bytes, formatted) }], { overwrite: true });
  printLines(`${name}: formatted`);
}
