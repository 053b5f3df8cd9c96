import { pack } from '../../functions/shared/store/pack.js';

/** A day on which every visit has another long referrer: about 100 KB of JSON a month. */
function busyDay(day) {
  const referrers = Array.from({ length: 30 }, (_, index) => [`${'site'.repeat(20)}-${day}-${index}.example`, 1]);
  return { total: 30, sources: [['link', 30]], referrers };
}

/**
 * Stores busy months up to `last` as refreshes would have, each with the first day of the next as a zone east of UTC
 * gives it. Answers with the visits by day.
 */
export async function storeBusyMonths(store, code, count, last) {
  const [year, month] = last.split('-').map(Number);
  const totals = {};
  let [runningTotal, watermark] = [0, ''];
  for (let index = month - count; index < month; index++) {
    const dayAt = (day) => new Date(Date.UTC(year, index, day)).toISOString().slice(0, 10);
    const names = [...Array.from({ length: 28 }, (_, day) => dayAt(day + 1)), `${dayAt(32).slice(0, 7)}-01`];
    if (index === month - 1) names.pop();
    for (const day of names) totals[day] = (totals[day] ?? 0) + 30;
    const name = dayAt(1).slice(0, 7);
    runningTotal += 30 * names.length;
    watermark = `${name}-28T12:00:00.000Z#000000000000`;
    const days = pack(Object.fromEntries(names.map((day) => [day, busyDay(day)])));
    await store.put('statistics', { pk: code, sk: `month#${name}`, name, watermark, runningTotal, days });
  }
  await store.put('statistics', {
    pk: code,
    sk: 'summary',
    total: runningTotal,
    asOf: 0,
    watermark,
    unsettled: pack({}),
  });
  return totals;
}
