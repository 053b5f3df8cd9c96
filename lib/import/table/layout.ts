import type { Notes } from '../notes.js';
import { type ColumnReading, type FormatName, quoted, type ReadOptions } from '../source.js';
import type { Line } from '../text/lines.js';
import { looksLikeUrl, shapeOfLine } from '../values/url.js';
import { widthOf } from './cells.js';
import { ask, type Choice, flagFor, parseChoices } from './choices.js';
import { fieldsOf } from './columns.js';
import {
  type Column,
  columnsOf,
  hasFutureDate,
  holdsCounts,
  holdsDates,
  holdsSlugs,
  isDistinct,
  isEmpty,
  labelOf,
} from './content.js';
import { type Grid, gridOf } from './grid.js';
import { distillFit, FIXED_LAYOUTS, type FixedLayout } from './headerless.js';
import { type Field, fieldNamed, formatOfHeader } from './headers.js';
import type { Fields } from './sheet.js';

/** How the cells of a row become a link. */
export interface Reading {
  readonly format: FormatName;
  readonly header?: { readonly cells: readonly string[] };
  /** Set when no header and no flag says that a limit or an expiry is one. */
  readonly assumed?: boolean;
  readonly columns: readonly ColumnReading[];
  fieldsOf(cells: readonly string[]): Fields;
}

export interface Layout extends Reading {
  readonly delimiter: string;
  readonly header?: Grid['header'];
  /** How many cells a whole row has, where that is fixed. */
  readonly fullWidth?: number;
  /** The most cells that a row may fill. */
  readonly maxWidth: number;
}

/** People write these by hand, and leave off the cells that they do not need. */
const RAGGED_FORMATS: readonly FormatName[] = ['csv', 'distill'];

function readingsOf(columns: readonly Column[], fields: Fields): ColumnReading[] {
  return columns
    .filter((column) => column.header || !isEmpty(column))
    .map(({ index, header }) => ({ position: index + 1, header: header || null, field: fields[index] ?? null }));
}

/** Names the columns that are left out, and says how to bring in one that looks like codes, visits or an expiry. */
function noteUnused(columns: readonly Column[], fields: Fields, given: readonly Choice[], notes: Notes): void {
  const unused = columns.filter((column) => !fields[column.index] && (column.header || !isEmpty(column)));
  if (unused.length > 0) notes.add(`These columns were not imported: ${unused.slice(0, 20).map(labelOf).join(', ')}.`);
  const isForeign = !columns.some(({ header }) => fieldNamed(header));
  const codes = columns[fields.indexOf('code')];
  const lacksCodes = !fields.includes('short_url') && (!codes || holdsCounts(codes));
  const suggest = (column: Column, field: Field, what: string): void => {
    if (field !== 'code' && fields.includes(field)) return;
    const others = given.filter(([other]) => other !== field);
    notes.add(`Add ${flagFor([...others, [field, column]])} if ${labelOf(column)} holds ${what}.`);
  };
  for (const column of unused.filter(({ index }) => !given.some(([, chosen]) => chosen.index === index))) {
    if (hasFutureDate(column) || (isForeign && holdsDates(column))) suggest(column, 'expires_at', 'an expiry');
    else if (isForeign && holdsCounts(column)) suggest(column, 'visits', 'the visits');
    else if (lacksCodes && isDistinct(column) && holdsSlugs(column)) suggest(column, 'code', 'the codes');
  }
}

/** Distill's code may as well be a count of clicks, or the end of a URL that has a comma. */
function checkDistill({ rows }: Grid, [target, second]: readonly Column[], notes: Notes): void {
  if (!target || !second) return;
  const asVisits = flagFor([
    ['target', target],
    ['visits', second],
  ]);
  if (holdsCounts(second) && !isDistinct(second)) {
    ask('what the numbers in column 2 are', [
      [asVisits, 'they are visits'],
      ['--format distill', 'they are codes'],
    ]);
  }
  if (holdsCounts(second)) notes.add(`The numbers in column 2 became codes. Add ${asVisits} if they are visits.`);
  if (distillFit(rows) !== 'sure') {
    notes.add("Each line was read as Distill's target and code. If each is one whole URL, use --format urls.");
  }
}

function fixedLayout(
  fixed: FixedLayout,
  grid: Grid,
  columns: readonly Column[],
  assumed: boolean,
  notes: Notes,
): Layout {
  const { format, maxWidth, fieldsOf } = fixed;
  const fields = fieldsOf(grid.rows.reduce((widest, cells) => (widthOf(cells) > widthOf(widest) ? cells : widest), []));
  if (assumed && format === 'distill') checkDistill(grid, columns, notes);
  noteUnused(columns, fields, [], notes);
  const fullWidth = format === 'distill-backup' ? Math.min(maxWidth, grid.rows[0]?.length ?? 0) : undefined;
  return {
    format,
    delimiter: grid.delimiter,
    assumed,
    maxWidth,
    fullWidth,
    columns: readingsOf(columns, fields),
    fieldsOf,
  };
}

/** A query's list has items of one kind, as in `?a=b,c,d`. A campaign's name is no list. */
function endsInList([url = '', ...items]: readonly string[]): boolean {
  const isAlike = [/^\p{Ll}/u, /^\p{Lu}/u, /^[-\d]/].some((kind) => items.every((item) => kind.test(item)));
  return isAlike && /[?#]/.test(url) && !/utm_\w+=[^&]*$/.test(url);
}

/** Whether the lines have several cells, and are not URLs with commas in them. */
function hasCells({ rows, header, delimiter }: Grid, sample: readonly Line[]): boolean {
  if (header?.cells.some((cell) => fieldNamed(cell) === 'target')) return true;
  const links = rows.filter((cells) => cells.some(looksLikeUrl));
  if (links.filter((cells) => cells.length > 1).length <= links.length / 2) return false;
  const shapes = sample.filter(({ number }) => number > (header?.line ?? 0)).map(({ text }) => shapeOfLine(text));
  const count = (...wanted: string[]): number => shapes.filter((shape) => wanted.includes(shape)).length;
  const isEven = links.every((cells) => cells.length === (header?.cells ?? links[0])?.length);
  if (count('cells', 'probably cells') > (isEven ? 0 : links.length / 2) && count('url') <= links.length / 2)
    return true;
  if (!isEven || count('either') <= links.length / 2) return false;
  if (header) return true;
  if (links.every(endsInList)) return false;
  return ask(`whether ${quoted(delimiter)} parts cells or is part of the URLs`, [
    ['--format urls', 'each line is one URL'],
    ['--columns target=1', 'the first cell is the target'],
  ]);
}

/** Works out the columns of a table that may have any, from its header and its first rows. */
export function readingOf(
  header: readonly string[],
  rows: Grid['rows'],
  options: ReadOptions,
  notes: Notes,
): Reading | undefined {
  const columns = columnsOf(header, rows);
  const given = options.columns === undefined ? [] : parseChoices(options.columns, columns);
  const format = options.format ?? formatOfHeader(header);
  const fields = fieldsOf(columns, given, format);
  if (!fields) return undefined;
  noteUnused(columns, fields, given, notes);
  return { format, header: { cells: header }, columns: readingsOf(columns, fields), fieldsOf: () => fields };
}

/** Finds a table's separator, header, format and columns in its first lines. Undefined when it is no table of links. */
export async function layoutOf(
  sample: readonly Line[],
  options: ReadOptions,
  notes: Notes,
): Promise<Layout | undefined> {
  const grid = await gridOf(sample);
  const { delimiter, header, rows } = grid;
  if (!header && options.columns === undefined) {
    const columns = columnsOf([], rows);
    const fixed = FIXED_LAYOUTS.find((layout) =>
      options.format ? layout.format === options.format : layout.fits(rows, columns),
    );
    if (fixed) return fixedLayout(fixed, grid, columns, !options.format, notes);
    if (options.format && options.format !== 'csv') return undefined;
  }
  if (options.columns === undefined && !options.format && !hasCells(grid, sample)) return undefined;
  const reading = readingOf(header?.cells ?? [], rows, options, notes);
  if (!reading) return undefined;
  // Without a header, the usual row says how wide the table is.
  const usual = rows.map((cells) => cells.length).sort((a, b) => a - b)[Math.floor((rows.length - 1) / 2)] ?? 0;
  return {
    ...reading,
    delimiter,
    header,
    fullWidth: header && !RAGGED_FORMATS.includes(reading.format) ? widthOf(header.cells) : undefined,
    maxWidth: header?.cells.length ?? Math.max(usual, reading.fieldsOf([]).findLastIndex(Boolean) + 1),
  };
}
