import type { Command } from 'commander';
import { completeStatistics, withCode } from '../api/calls.js';
import { codeArgument } from '../arguments.js';
import { contextOf } from '../context.js';
import { addScopeOptions, type ScopeOptions } from '../scope-options.js';
import { counted } from '../terminal/format.js';
import { withProgress } from '../terminal/progress.js';
import { statisticsLines } from '../terminal/statistics.js';

interface StatsOptions extends ScopeOptions {
  cached?: boolean;
}

async function stats(typed: string, options: StatsOptions, command: Command): Promise<void> {
  const { client, answer } = contextOf(command);
  await withCode(client, typed, async (code) => {
    const statistics = await withProgress((show) =>
      completeStatistics(client, code, options, ({ total }) => show(`Counting: ${counted(total, 'visit')} so far`)),
    );
    answer(statistics, statisticsLines(code, statistics, options));
  });
}

export function addStats(program: Command): void {
  addScopeOptions(program.command('stats'))
    .description("Chart a link's visits, counted up to this moment")
    .addArgument(codeArgument())
    .option('--cached', "take the service's cached figures, if it has any")
    .action(stats);
}
