import type { Command } from 'commander';

export function addLspCommand(program: Command): void {
  program
    .command('lsp')
    .description('run the language server, for any editor')
    .requiredOption('--stdio', 'speak over standard input and output')
    .option('--clientProcessId <PID>', 'end when this process ends')
    // The server starts as it is loaded, and reads these flags itself.
    .action(async () => void (await import('../server/main-node.js')));
}
