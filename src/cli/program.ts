import { Command, CommanderError } from 'commander';
import { RequestError, UndecidedError } from '../../solver/errors.js';
import { FaultyFile } from '../formats/finding.js';
import { addCheckCommand } from './check-command.js';
import { addConvertCommand } from './convert-command.js';
import { addEvaluateCommand } from './evaluate-command.js';
import { Failure, Status } from './failure.js';
import { addFormatCommand } from './format-command.js';
import { addLspCommand } from './lsp-command.js';
import { printFindingsAsJson, report, say } from './messages.js';
import { print } from './output.js';
import { clearProgress } from './progress.js';
import { addSimulateCommand } from './simulate-command.js';
import { addSolveCommand } from './solve-command.js';
import { addSpectrumCommand } from './spectrum-command.js';
import { ClosedPipe, STDERR, write } from './streams.js';
import { addSweepCommand } from './sweep-command.js';

const COMMANDS = [
  addCheckCommand,
  addSolveCommand,
  addEvaluateCommand,
  addSpectrumCommand,
  addSweepCommand,
  addSimulateCommand,
  addConvertCommand,
  addFormatCommand,
  addLspCommand,
];

/** Runs `mdp` with these arguments and returns its exit status. It never throws. */
export async function run(args: readonly string[], version: string): Promise<Status> {
  let wantsJson = false;
  const program = new Command('mdp')
    .description('Check, solve and convert Markov decision processes.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('(add --help for the commands and flags)')
    .configureOutput({
      writeOut: print,
      writeErr: (text) => write(STDERR, text),
      outputError: (text) => say('error', text.replace(/^error: /, '').trim()),
    })
    .addHelpText(
      'after',
      '\nExit status: 0 done, 1 faulty model, 2 faulty call, 3 no answer that the solver vouches for.',
    )
    .hook('preAction', (_, command) => void (wantsJson = command.opts().json === true));
  for (const addCommand of COMMANDS) addCommand(program);
  try {
    await program.parseAsync(args, { from: 'user' });
    return Status.Done;
  } catch (error) {
    return explain(error, wantsJson);
  } finally {
    clearProgress();
  }
}

/** Says what went wrong, without a stack trace. */
function explain(error: unknown, wantsJson: boolean): Status {
  if (error instanceof ClosedPipe) return Status.Done;
  if (error instanceof CommanderError) return error.exitCode === 0 ? Status.Done : Status.Call;
  if (error instanceof FaultyFile) {
    report(error.findings);
    try {
      if (wantsJson) printFindingsAsJson(error.findings);
    } catch (printError) {
      explain(printError, false);
    }
    return Status.Model;
  }
  const { status, message } = failureOf(error);
  if (message) say('error', message);
  return status;
}

function failureOf(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof RequestError) return new Failure(Status.Call, error.message);
  if (error instanceof UndecidedError) return new Failure(Status.Undecided, error.message);
  const cause = error instanceof Error ? error.message : String(error);
  if (
    /allocation failed|invalid (typed )?array length|string longer|invalid string length|maximum .* size exceeded/i.test(
      cause,
    )
  ) {
    return new Failure(Status.Undecided, `The work needs more memory than there is (${cause}).`);
  }
  return new Failure(Status.Undecided, `Internal fault, please report it: ${cause}`);
}
