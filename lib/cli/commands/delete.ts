import type { Command } from 'commander';
import type { LinkView } from '../../../functions/shared/links/view.js';
import { linkPath, withCode } from '../api/calls.js';
import { codeArgument } from '../arguments.js';
import { contextOf } from '../context.js';

async function remove(typed: string, _options: unknown, command: Command): Promise<void> {
  const { client, answer } = contextOf(command);
  const link = await withCode(client, typed, (code) =>
    client.call<LinkView>({ method: 'DELETE', path: linkPath(code) }),
  );
  answer(link, `Deleted ${link.short}, which led to ${link.redirect}`);
}

export function addDelete(program: Command): void {
  program
    .command('delete')
    .summary('Delete a link')
    .description('Delete a link. It then answers 410, and keeps its code and statistics.')
    .addArgument(codeArgument())
    .action(remove);
}
