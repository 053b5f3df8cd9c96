import type { Command } from 'commander';
import type { LinkView } from '../../../functions/shared/links/view.js';
import { linkPath, withCode } from '../api/calls.js';
import { codeArgument } from '../arguments.js';
import { contextOf } from '../context.js';

async function restore(typed: string, _options: unknown, command: Command): Promise<void> {
  const { client, answer } = contextOf(command);
  const link = await withCode(client, typed, (code) =>
    client.call<LinkView>({ method: 'POST', path: `${linkPath(code)}/restore` }),
  );
  answer(link, `Restored ${link.short}, which leads to ${link.redirect}`);
}

export function addRestore(program: Command): void {
  program
    .command('restore')
    .summary('Bring a deleted link back')
    .description('Bring a deleted link back, with its options, spent visits and statistics.')
    .addArgument(codeArgument())
    .action(restore);
}
