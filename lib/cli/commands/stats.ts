import type { Command } from 'commander';
import { completeStatistics, withCode } from '../api/calls.js';
import { codeArgument } from '../arguments.js';
import { contextOf } from '../context.js';
import { counted } from '../terminal/format.js';
import { withProgress } from '../terminal/progress.js';
import { statisticsLines } from '../terminal/statistics.js';

interface StatsOptions {
  from?: string;
  to?: string;
  cached?: boolean;
}

async function stats(typed: string, options: StatsOptions, command: Command): Promise<void> {
  const { client, answer } = contextOf(command);
  await withCode(client, typed, async (code) => {
    const statistics = await withProgress((show) =>
      completeStatistics(client, code, options, ({ total }) => show(`Counting: ${counted(total, 'visit')} so far`)),
    );
    answer(statistics, statisticsLines(code, statistics));
  });
}

export function addStats(program: Command): void {
  program
    .command('stats')
    .description("Chart a link's visits, counted up to this moment")
    .addArgument(codeArgument())
    .option('--from <day>', "the first day, as YYYY-MM-DD in the service's time zone")
    .option('--to <day>', 'the last day')
    .option('--cached', "take the service's cached figures, if it has any")
    .action(stats);
}
