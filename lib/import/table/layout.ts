import type { Notes } from '../notes.js';
import type { ColumnReading, FormatName, ReadOptions } from '../source.js';
import type { Line } from '../text/lines.js';
import { widthOf } from './cells.js';
import { parseChoices } from './columns/choices.js';
import { type Column, columnsOf, isEmpty, labelOf } from './columns/content.js';
import { FIXED_LAYOUTS, type FixedLayout } from './columns/headerless.js';
import { formatOfHeader } from './columns/headers.js';
import { fieldsOf } from './columns/index.js';
import type { Fields } from './fields.js';
import { type Grid, gridOf, hasCells } from './grid.js';

/** How the cells of a row become a link. */
export interface Reading {
  readonly format: FormatName;
  readonly columns: readonly Column[];
  /** What the user is shown of the columns. */
  readonly shown: readonly ColumnReading[];
  /** Set when no header and no flag says that a limit or an expiry is one. */
  readonly assumed?: boolean;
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

/** What became of each column, with a note of those that are left out. */
function show(columns: readonly Column[], fields: Fields, notes: Notes): ColumnReading[] {
  const present = columns.filter((column) => column.header || !isEmpty(column));
  const unused = present.filter(({ index }) => !fields[index]);
  if (unused.length > 0) notes.add(`These columns were not imported: ${unused.slice(0, 20).map(labelOf).join(', ')}.`);
  return present.map(({ index, header }) => ({
    position: index + 1,
    header: header || null,
    field: fields[index] ?? null,
  }));
}

function fixedLayout(fixed: FixedLayout, { rows, delimiter }: Grid, assumed: boolean, notes: Notes): Layout {
  const { format, maxWidth, fieldsOf } = fixed;
  const columns = columnsOf([], rows);
  if (assumed) fixed.check?.(rows, columns, notes);
  const widest = rows.reduce((wide, cells) => (widthOf(cells) > widthOf(wide) ? cells : wide), []);
  const fullWidth = format === 'distill-backup' ? Math.min(maxWidth, rows[0]?.length ?? 0) : undefined;
  const shown = show(columns, fieldsOf(widest), notes);
  return { format, delimiter, assumed, maxWidth, fullWidth, columns, shown, fieldsOf };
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
  const fields = fieldsOf(columns, given, format, notes);
  if (!fields) return undefined;
  return { format, columns, shown: show(columns, fields, notes), fieldsOf: () => fields };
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
    if (fixed) return fixedLayout(fixed, grid, !options.format, notes);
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
