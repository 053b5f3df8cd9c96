import type { Notes } from '../notes.js';
import { BadRow, type DateOrder, type ReadOptions, type Row, rowsOrError, type Source } from '../source.js';
import { isRemark, isTitle } from '../text/remarks.js';
import type { TextFile } from '../text/text-file.js';
import { parseCount } from '../values/count.js';
import { orderOf } from '../values/date.js';
import { looksLikeUrl, splitShortLink } from '../values/url.js';
import { isTotalsLabel } from '../values/words.js';
import { type TableRow, tableRows, widthOf } from './cells.js';
import { headerName } from './columns/content.js';
import { type Field, OPTION_FIELDS } from './fields.js';
import type { Layout } from './layout.js';
import { linksOf } from './links/index.js';
import { Cells } from './links/row.js';

const DATE_FIELDS: readonly Field[] = [
  'created_at',
  'updated_at',
  ...OPTION_FIELDS.flatMap(({ name, kind }) => (kind === 'time' ? name : [])),
];

function dateOrdersOf(cells: readonly string[] | undefined, layout: Layout): ReturnType<typeof orderOf>[] {
  const row = new Cells(cells ?? [], layout);
  return DATE_FIELDS.map((field) => (row.has(field) ? orderOf(row.text(field)) : undefined));
}

/** The order that the file's own dates prove, if they prove one and not the other. */
async function provenDateOrder(file: TextFile, layout: Layout): Promise<DateOrder | undefined> {
  const proven = new Set<DateOrder>();
  for await (const { cells } of tableRows(file.lines(), layout.delimiter)) {
    for (const order of dateOrdersOf(cells, layout)) if (order && order !== 'either') proven.add(order);
  }
  return proven.size === 1 ? [...proven][0] : undefined;
}

/** Why a row without a URL is no mistake. */
function reasonToSkip(cells: readonly string[], { header }: Layout, aboveLinks: boolean): string | undefined {
  const filled = cells.map((cell) => cell.trim()).filter(Boolean);
  const [first = ''] = filled;
  if (filled.some(looksLikeUrl)) return undefined;
  if (isRemark(first)) return 'is a remark';
  if (header && headerName(cells.join()) === headerName(header.cells.join())) return 'repeats the header';
  if ([first, filled.find((cell) => parseCount(cell) === undefined) ?? ''].some(isTotalsLabel))
    return 'is a row of totals';
  return !header && aboveLinks && filled.length === 1 && isTitle(first) ? 'is a title' : undefined;
}

function checkWidth(cells: readonly string[], ended: boolean, { maxWidth, fullWidth = 0, delimiter }: Layout): void {
  if (widthOf(cells) > maxWidth) {
    throw new BadRow(
      `has ${widthOf(cells)} cells, not ${maxWidth}. A cell that holds ${JSON.stringify(delimiter)} needs quotes`,
    );
  }
  if (!ended && cells.length < fullWidth) {
    throw new BadRow(
      `ends after ${cells.length} of ${fullWidth} cells, so the file seems cut short. If not, add a line end`,
    );
  }
}

/** Reads a table of links, whichever system wrote it. */
export function readTable(file: TextFile, layout: Layout, options: ReadOptions, notes: Notes): Source {
  let progress = 0;
  let { dateOrder } = options;
  let aboveLinks = true;
  let firstDomain: string | undefined;

  function noteDomain(row: Cells, where: string): void {
    const domain = splitShortLink(row.text('short_url')).domain ?? row.value('domain');
    firstDomain ??= domain;
    if (domain && domain !== firstDomain) {
      notes.addAt(where, 'The file has links of several domains, which share one set of codes here');
    }
  }

  function read({ cells, ended }: TableRow, where: string): Row[] {
    if (!cells) throw new BadRow('has a quote that is not closed');
    const skipped = reasonToSkip(cells, layout, aboveLinks);
    if (skipped) return [{ where, skipped }];
    aboveLinks = false;
    checkWidth(cells, ended, layout);
    const row = new Cells(cells, layout, { order: dateOrder, zone: options.fileZone });
    const links = linksOf(row, where, (note) => notes.addAt(where, note));
    if (links.some((link) => 'record' in link)) noteDomain(row, where);
    return links;
  }

  async function* rows(): AsyncGenerator<Row> {
    let orderSought = dateOrder !== undefined;
    const headerLine = layout.header?.line ?? 0;
    const lines = file.lines((fraction) => {
      progress = fraction;
    });
    for await (const row of tableRows(lines, layout.delimiter)) {
      const where = `line ${row.line}`;
      if (row.line <= headerLine) {
        if (row.line < headerLine && row.cells?.some(looksLikeUrl)) yield { where, skipped: 'is above the header' };
        continue;
      }
      // Most files have no ambiguous date, and are spared the extra pass.
      if (!orderSought && dateOrdersOf(row.cells, layout).includes('either')) {
        orderSought = true;
        dateOrder = await provenDateOrder(file, layout);
        if (dateOrder) notes.add(`Dates were read as --date-order ${dateOrder}, the only order that fits them all.`);
      }
      yield* rowsOrError(where, () => read(row, where));
    }
  }

  return { format: layout.format, columns: layout.shown, notes: notes.list, rows: rows(), progress: () => progress };
}
