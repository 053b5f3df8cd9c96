import { expect } from 'vitest';

/** Follows the export's cursor. `between` runs after each page but the last. */
export async function exportPages(service, between = async (_page) => {}, query = '') {
  const pages = [];
  for (let cursor = ''; cursor !== null; ) {
    const reply = await service.call('GET', `/handle/export?cursor=${cursor}${query}`);
    expect(reply.status, reply.message).toBe(200);
    pages.push(reply.result);
    cursor = reply.result.cursor;
    if (cursor !== null) await between(reply.result);
  }
  return pages;
}

export async function exported(service) {
  return (await exportPages(service)).flatMap(({ records }) => records);
}

/** Answers with the statuses. Many records go in several calls, which keeps each under the limit of a body. */
export async function load(service, records, overwrite = false) {
  const statuses = [];
  for (let start = 0; start < records.length; start += 8) {
    const reply = await service.call('POST', '/handle/import', { records: records.slice(start, start + 8), overwrite });
    expect(reply.status, reply.message).toBe(200);
    statuses.push(...reply.result.map(({ status, error }) => (status === 'failed' ? error : status)));
  }
  return statuses;
}

/** The records as a program passes them on that knows only the fields of version 1. */
export function asVersion1(records) {
  return records.map(({ origins, ...record }) => record);
}

/** A link's total, its visits by day, and its spent visits. */
export async function countsOf(service, code) {
  const { total, dates } = await service.statistics(code);
  const days = Object.entries(dates).filter(([, { allday }]) => allday > 0);
  const { spent_visits: spent } = (await service.call('GET', `/handle/links/${code}`)).result;
  return { total, days: Object.fromEntries(days.map(([day, { allday }]) => [day, allday])), spent };
}
