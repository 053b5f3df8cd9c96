import type { Notes } from '../notes.js';
import { quoted, type ReadOptions, UnreadableFile } from '../source.js';
import type { Line } from '../text/lines.js';
import { SAMPLE_LINES, type TextFile } from '../text/text-file.js';
import { isZeroDate, parseDate } from '../values/date.js';
import { ClickLog } from './click-log.js';
import { type SqlRow, type SqlTable, sqlRows } from './sql-rows.js';

const LINK_COLUMNS = ['keyword', 'url', 'title', 'timestamp', 'ip', 'clicks'];
const LOG_COLUMNS = ['click_id', 'click_time', 'shorturl', 'referrer', 'user_agent', 'ip_address', 'country_code'];

/** What one pass over a dump finds. */
export interface Survey {
  readonly table: string;
  /** The first rows of links. */
  readonly sample: readonly SqlRow[];
  readonly log: ClickLog;
  /** The codes that a plugin limits or locks, with where it says so. */
  readonly guarded: ReadonlyMap<string, string>;
}

export function keyOf({ database, name }: SqlTable): string {
  return database ? `${database}.${name}` : name;
}

/** A dump of data alone names no columns, which then stand in the order that YOURLS makes them in. */
export function columnsOf({ table: { name, columns }, values }: SqlRow): readonly string[] {
  if (columns) return columns;
  if (/url$/i.test(name) && values.length === LINK_COLUMNS.length && /^[a-z][\w+.-]*:/i.test(values[1] ?? ''))
    return LINK_COLUMNS;
  return /log$/i.test(name) && values.length === LOG_COLUMNS.length ? LOG_COLUMNS : [];
}

/** Gives the row's cells by their column's name. */
export function cellsByName(row: SqlRow): (name: string) => string {
  const columns = columnsOf(row);
  return (name) => row.values[columns.indexOf(name)] ?? '';
}

/** Plugins keep passwords, expiries and bans in tables of their own, or as a list in the options. */
function guardsIn({ table, values }: SqlRow, columns: readonly string[]): [code: string, place: string][] {
  if (/expir|flag|passw|protect|limit|ban(?!ner)/i.test(table.name.split('_').at(-1) ?? '')) {
    return [[values[Math.max(0, columns.indexOf('keyword'))] ?? '', `table ${quoted(table.name)}`]];
  }
  const [, option = '', list = ''] = /options$/i.test(table.name) ? values : [];
  if (!/passw|pwprotect/i.test(option)) return [];
  return [...list.matchAll(/"([^"]+)"(?=[:;])/g)].map(([, code = '']) => [code, `option ${quoted(option)}`]);
}

function onlyTable(tables: ReadonlyMap<string, SqlRow[]>): [string, SqlRow[]] {
  // A copy such as `yourls_url_old` counts only where there is nothing else.
  const live = [...tables].filter(([key]) => /url$/i.test(key));
  const [found, ...others] = live.length > 0 ? live : tables;
  if (!found) {
    throw new UnreadableFile(
      "The file is an SQL dump, but has no rows of YOURLS's table of links, such as yourls_url. " +
        "Export that table with its data, or another system's table as CSV.",
    );
  }
  if (others.length > 0) {
    const names = [found, ...others].map(([key]) => quoted(key)).join(' and ');
    throw new UnreadableFile(
      `The dump has the links of several installations, in ${names}, so nothing was imported. ` +
        'Dump one at a time, as with mysqldump DATABASE yourls_url yourls_log.',
    );
  }
  return found;
}

/** mysqldump ends with a line that says so, and only that shows a cut between two statements. */
async function* checkingEnd(file: TextFile, notes: Notes): AsyncGenerator<Line> {
  let unfinished = false;
  for await (const line of file.lines()) {
    if (/^(?:Enter password: ?)?-- (?:MySQL|MariaDB) dump/.test(line.text)) unfinished = true;
    if (line.text.startsWith('-- Dump completed')) unfinished = false;
    yield line;
  }
  if (unfinished) notes.add('The dump lacks its last line, "Dump completed", so it may be cut short.');
}

/** Goes over the whole dump, since the log may come before or after the links, and a cut must show first. */
export async function surveyDump(file: TextFile, { timezone, fileZone }: ReadOptions, notes: Notes): Promise<Survey> {
  const tables = new Map<string, SqlRow[]>();
  const logs = new Map<string, ClickLog>();
  const guards: (readonly [table: string, code: string, place: string])[] = [];

  function addClick(row: SqlRow): void {
    const { table, line } = row;
    const cell = cellsByName(row);
    const time = isZeroDate(cell('click_time')) ? undefined : parseDate(cell('click_time'), 'dmy', fileZone);
    if (time === undefined) {
      notes.addAt(`line ${line}`, 'Logged clicks without a time were left out of the days');
      return;
    }
    const log = logs.get(keyOf(table)) ?? new ClickLog(timezone);
    logs.set(keyOf(table), log);
    const [referrer, userAgent, country] = [cell('referrer'), cell('user_agent'), cell('country_code')];
    log.add({ code: cell('shorturl'), time, referrer, userAgent, country });
  }

  for await (const rows of sqlRows(checkingEnd(file, notes))) {
    for (const row of rows) {
      const columns = columnsOf(row);
      if (columns.includes('click_time') && columns.includes('shorturl')) addClick(row);
      else if (!columns.includes('keyword') || !columns.includes('url')) {
        for (const [code, place] of guardsIn(row, columns)) guards.push([row.table.name, code, place]);
      } else {
        const sample = tables.get(keyOf(row.table)) ?? [];
        if (sample.length < SAMPLE_LINES) tables.set(keyOf(row.table), [...sample, row]);
      }
    }
  }
  const [table, sample] = onlyTable(tables);
  const logName = table.replace(/url$/i, 'log').toLowerCase();
  const log = [...logs].find(([key]) => key.toLowerCase() === logName)?.[1];
  if (!log) notes.add('The dump has no click log, so the totals have no days or sources.');
  // The database may be shared. A plugin's table has the installation's prefix, the usual one, or none.
  const prefix = sample[0]?.table.name.replace(/url$/i, '') ?? '';
  const own = guards.filter(([name]) => name.startsWith(prefix) || /^yourls|^[^_]+$/i.test(name));
  const guarded = new Map(own.map(([, code, place]) => [code, place]));
  return { table, sample, log: log ?? new ClickLog(timezone), guarded };
}
