import type { Command } from 'commander';
import type { LinkView } from '../../../functions/shared/links/view.js';
import { linkPath, withCode } from '../api/calls.js';
import { codeArgument } from '../arguments.js';
import { contextOf } from '../context.js';
import { linkLines } from '../terminal/link.js';

async function show(typed: string, _options: unknown, command: Command): Promise<void> {
  const { client, answer } = contextOf(command);
  const link = await withCode(client, typed, (code) => client.get<LinkView>(linkPath(code)));
  answer(link, linkLines(link));
}

export function addShow(program: Command): void {
  program.command('show').description("Show a link's target and options").addArgument(codeArgument()).action(show);
}
