import type { Command } from 'commander';

/** Adds `jsonex lsp`. */
export function addLsp(program: Command): void {
  program
    .command('lsp')
    .description('run a language server on standard input and output')
    .option('--stdio', 'ignored; some editors add it')
    .option('--clientProcessId <pid>', 'stop when this process does')
    .action(async () => {
      // The server is a bundle of its own, so that no other command loads the server's libraries.
      await import(new URL('language-server.cjs', import.meta.url).href);
    });
}
