/** The command and the console both run this, so it uses nothing of Node's or of a browser's. */
import { byName, REPORT_RANKINGS } from '../../functions/shared/statistics/breakdowns.js';
import type { ReportView } from '../../functions/shared/statistics/report.js';

/** All the pages of a report, added up. */
export type Report = Omit<ReportView, 'cursor'>;

type Counts = Record<string, number>;

function compareNames(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** Through a map, since visitors choose the names, and `__proto__` is one. */
function grouped<T>(entries: [string, T][]): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const [name, value] of entries) groups.set(name, [...(groups.get(name) ?? []), value]);
  return [...groups].sort(([a], [b]) => compareNames(a, b));
}

function sum(counts: number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}

function addCounts(entries: [string, number][]): [string, number][] {
  return grouped(entries).map(([name, counts]) => [name, sum(counts)]);
}

function addTables(tables: Record<string, Counts>[]): Record<string, Counts> {
  const rows = grouped(tables.flatMap((table) => Object.entries(table)));
  return Object.fromEntries(
    rows.map(([name, parts]) => [name, Object.fromEntries(addCounts(parts.flatMap((part) => Object.entries(part))))]),
  );
}

export function addPages(pages: [ReportView, ...ReportView[]]): Report {
  const rankings = byName(REPORT_RANKINGS, (ranking) =>
    addCounts(pages.flatMap((page) => page[ranking].map(({ name, count }): [string, number] => [name, count])))
      .map(([name, count]) => ({ name, count }))
      .sort((a, b) => b.count - a.count),
  );
  return {
    total: sum(pages.map(({ total }) => total)),
    bots: sum(pages.map(({ bots }) => bots)),
    turned_away: sum(pages.map(({ turned_away }) => turned_away)),
    dates: addTables(pages.map(({ dates }) => dates)),
    hours: pages[0].hours.map((_, hour) => sum(pages.map(({ hours }) => hours[hour] ?? 0))),
    referrer_statistics: addTables(pages.map(({ referrer_statistics }) => referrer_statistics)),
    ...rankings,
    mixed_days: [...new Set(pages.flatMap(({ mixed_days }) => mixed_days))].sort(),
    timezone: pages[0].timezone,
    complete: pages.every(({ complete }) => complete),
    links: pages.flatMap(({ links }) => links).sort((a, b) => b.total - a.total || compareNames(a.short, b.short)),
  };
}

/** Follows the cursor to its end. A page can be empty and still have more behind it. */
export async function readReport(
  pageAt: (cursor: string | undefined) => Promise<ReportView>,
  onProgress?: (links: number) => void,
): Promise<Report> {
  const pages: [ReportView, ...ReportView[]] = [await pageAt(undefined)];
  for (let cursor = pages[0].cursor; cursor !== null; ) {
    onProgress?.(sum(pages.map(({ links }) => links.length)));
    const page = await pageAt(cursor);
    pages.push(page);
    cursor = page.cursor;
  }
  return addPages(pages);
}

/** How much of a report's total comes from links that have since been deleted. */
export function deletedIn({ links }: Report): { links: number; visits: number } {
  const deleted = links.filter(({ deleted, total }) => deleted && total > 0);
  return { links: deleted.length, visits: sum(deleted.map(({ total }) => total)) };
}
