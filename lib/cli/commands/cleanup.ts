import type { Command } from 'commander';
import type { CleanupReport } from '../../../functions/cleanup/clean-up.js';
import { contextOf } from '../context.js';
import { Failure } from '../failure.js';
import { counted } from '../terminal/format.js';
import { withProgress } from '../terminal/progress.js';

function describe({ refreshed, deleted }: CleanupReport): string {
  return `Refreshed ${counted(refreshed, 'link')} and deleted ${counted(deleted, 'old visit')}`;
}

async function cleanup(_options: unknown, command: Command): Promise<void> {
  const { client, answer } = contextOf(command);
  const sum: CleanupReport = { complete: false, refreshed: 0, deleted: 0 };
  await withProgress(async (show) => {
    while (!sum.complete) {
      show(`${describe(sum)} so far`);
      const report = await client.call<CleanupReport>({ method: 'POST', path: '/handle/cleanup' });
      sum.complete = report.complete;
      sum.refreshed += report.refreshed;
      sum.deleted += report.deleted;
      if (report.damaged) sum.damaged = [...new Set([...(sum.damaged ?? []), ...report.damaged])];
    }
  });
  answer(sum, `${describe(sum)}.`);
  if (sum.damaged) {
    throw new Failure('failed', `The statistics of ${sum.damaged.join(', ')} are damaged, so their visits were kept.`);
  }
}

export function addCleanup(program: Command): void {
  program
    .command('cleanup')
    .summary('Run the monthly cleanup now')
    .description(
      'Run the monthly cleanup now: count the visits from before this month into the statistics, then delete them. ' +
        'No figure changes. Needs an admin key.',
    )
    .action(cleanup);
}
