import { equal } from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import type { TableNames } from '../../../functions/shared/store/tables.js';
import { storeBusyMonths } from '../../support/months.js';
import { runCommand } from '../support/command.js';
import { compareCall } from '../support/comparison.js';
import { addLinks, lastMonth } from '../support/data.js';
import { apiEvent } from '../support/events.js';
import { type Effort, type Row, scalingRow } from '../support/report.js';
import type { Rig } from '../support/rig.js';

const MONTHS = [12, 120];

async function exportOf(rig: Rig, size: number, last: string): Promise<Effort & { tables: TableNames }> {
  const tables = await rig.newTables();
  const services = rig.services(tables);
  await addLinks(services, ['veteran']);
  await storeBusyMonths(services.store, 'veteran', size, last);
  const { answer, ...effort } = await runCommand(rig, tables, ['export', rig.newPath('history.jsonl.gz')]);
  equal(answer.links, 1);
  return { tables, size, ...effort };
}

/** One link with a year of busy months, and one with ten. */
export async function history(rig: Rig): Promise<Row[]> {
  const [from] = lastMonth();
  const short = await exportOf(rig, MONTHS[0], new Date(from).toISOString().slice(0, 7));
  const long = await exportOf(rig, MONTHS[1], new Date(from).toISOString().slice(0, 7));

  const day = new Date(from - 180 * 86_400_000).toISOString().slice(0, 8).concat('15');
  const oneDay = apiEvent('visits', { code: 'veteran', query: { from: day, to: day } });
  // The first call refreshes, and the measured ones find the summary cached.
  for (const { tables } of [short, long]) {
    const { replies } = await rig.instance('stats', tables).expect(200, [oneDay]);
    equal(JSON.parse(replies[0].body).result.total, 30);
  }
  const { usages, result } = await compareCall(rig, 'stats', oneDay, [short.tables, long.tables]);
  return [
    // Memory is only reported: the short export is over before the heap has grown to its working size.
    {
      ...scalingRow("Export of one link's busy months", [short, long]),
      target: '≤ 12× the time',
      met: long.milliseconds <= 12 * short.milliseconds,
    },
    {
      measure: `One day's statistics, ${MONTHS.join(' and ')} busy months`,
      result,
      target: 'the same calls and units',
      met: isDeepStrictEqual(usages[0], usages[1]),
    },
  ];
}
