/** The commands of a `console` block, run without a shell. */
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STATUS = 'echo $?';

/** Each command with the output shown below it. */
export function stepsOf(text) {
  if (!text.startsWith('$ ')) throw new Error('A console block starts with `$ ` and a command.');
  return text
    .split(/^\$ /m)
    .slice(1)
    .map((step) => ({ command: step.slice(0, step.indexOf('\n')), output: step.slice(step.indexOf('\n') + 1) }));
}

export const textOf = (steps) => steps.map(({ command, output }) => `$ ${command}\n${output}`).join('');

/** A line of three dots stands for any lines, and three dots within a line for any text in it. */
export function matches(shown, actual) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const pattern = (line) => (line.trim() === '...' ? '(?:.*\\n)*' : `${line.split('...').map(literal).join('.*')}\\n`);
  return new RegExp(`^${shown.trimEnd().split('\n').map(pattern).join('')}$`).test(`${actual.trimEnd()}\n`);
}

/** The steps with their real output. A command that fails must be followed by `echo $?`. */
export function runSteps(steps, { cli, folder }) {
  let status = 0;
  return steps.map(({ command }, index) => {
    if (command === STATUS) return { command, output: `${status}\n` };
    const [, pipeline, file] = /^(.*?)(?: > (\S+))?(?: +#.*)?$/.exec(command);
    let output = '';
    let piped = '';
    pipeline.split(' | ').forEach((part, position, parts) => {
      const result = runProgram(wordsOf(part), piped, { cli, folder }, position === parts.length - 1 && !file);
      ({ status, stdout: piped } = result);
      output += result.stderr;
    });
    if (file) writeFileSync(join(folder, file), piped);
    else output += piped;
    if (status !== 0 && steps[index + 1]?.command !== STATUS) {
      throw new Error(
        `\`${command}\` ends with status ${status}. If that is meant, show it with \`$ ${STATUS}\`.\n${output}`,
      );
    }
    return { command, output };
  });
}

function wordsOf(command) {
  return command.match(/(?:"[^"]*"|'[^']*'|\S)+/g).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** On the screen, results and messages come in the order in which they were written. */
function runProgram([program, ...args], input, { cli, folder }, isOnScreen) {
  const done = (stdout) => ({ status: 0, stdout, stderr: '' });
  if (program === 'cat') return done(args.map((file) => readFileSync(join(folder, file), 'utf8')).join(''));
  if (program === 'head' && args.length === 2 && args[0] === '-n') {
    return done(input.split(/^/m).slice(0, Number(args[1])).join(''));
  }
  if (program !== 'mdp') throw new Error(`Only mdp, cat and \`head -n\` run here. Put \`${program}\` in an sh block.`);
  const run = (stdio) => spawnSync(process.execPath, [cli, ...args], { cwd: folder, input, encoding: 'utf8', stdio });
  if (!isOnScreen) return run('pipe');
  const screen = join(folder, '.screen');
  const descriptor = openSync(screen, 'w');
  const { status } = run(['pipe', descriptor, descriptor]);
  closeSync(descriptor);
  return { status, stdout: readFileSync(screen, 'utf8'), stderr: '' };
}
