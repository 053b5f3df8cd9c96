import type { Notes } from '../notes.js';
import { type FormatName, quoted } from '../source.js';
import type { Line } from '../text/lines.js';
import { looksLikeUrl } from '../values/url.js';
import { cellsOfLine, widthOf } from './cells.js';
import { type Columns, columnsOfHeader, formatOfHeader } from './columns.js';
import { backupColumns, importColumns, importRowFit, isBackupRow } from './distill.js';

export interface Layout {
  readonly format: FormatName;
  readonly delimiter: string;
  readonly header?: SampleRow;
  /** How many cells a whole row has, where that is fixed. */
  readonly fullWidth?: number;
  /** The most cells that a row may fill. */
  readonly maxWidth: number;
  columnsOf(cells: readonly string[]): Columns;
}

interface SampleRow {
  readonly line: number;
  readonly cells: readonly string[];
}

interface Split {
  readonly delimiter: string;
  readonly rows: readonly SampleRow[];
}

const DELIMITERS = [',', ';', '\t', '|'];

/** People write these by hand, and leave off the cells that they do not need. */
const RAGGED_FORMATS: readonly FormatName[] = ['csv', 'distill'];

function best<T>(candidates: readonly T[], score: (candidate: T) => number): T | undefined {
  const scores = candidates.map(score);
  const top = Math.max(0, ...scores);
  return top > 0 ? candidates[scores.indexOf(top)] : undefined;
}

/** How many fields a row names, or 0 if it cannot be the header. */
function headerScore({ cells }: SampleRow, { rows }: Split): number {
  if (widthOf(cells) < 2 || cells.some(looksLikeUrl)) return 0;
  const columns = columnsOfHeader(cells, 'csv');
  if (columns.target === undefined) return 0;
  const named = Object.keys(columns).length;
  return named > 1 || rows.find((row) => row.cells === cells || row.cells.some(looksLikeUrl))?.cells === cells
    ? named
    : 0;
}

function headedLayout(splits: readonly Split[], given: FormatName | undefined, notes: Notes): Layout | undefined {
  const candidates = splits.flatMap((split) => split.rows.map((header) => ({ header, split })));
  const found = best(candidates, ({ header, split }) => headerScore(header, split));
  if (!found) return undefined;
  const { header, split } = found;
  const format = given ?? formatOfHeader(header.cells);
  const columns = columnsOfHeader(header.cells, format);
  const used = Object.values(columns);
  const unused = header.cells.map((cell) => cell.trim()).filter((cell, index) => cell && !used.includes(index));
  if (unused.length > 0) notes.add(`These columns were not imported: ${unused.slice(0, 20).map(quoted).join(', ')}.`);
  const width = widthOf(header.cells);
  return {
    format,
    delimiter: split.delimiter,
    header,
    fullWidth: RAGGED_FORMATS.includes(format) ? undefined : width,
    maxWidth: header.cells.length,
    columnsOf: () => columns,
  };
}

function splitWithMost(splits: readonly Split[], fits: (cells: readonly string[]) => boolean): Split | undefined {
  return best(splits, ({ rows }) => rows.filter(({ cells }) => fits(cells)).length);
}

function distillBackupLayout(splits: readonly Split[], forced: boolean): Layout | undefined {
  const fits = (cells: readonly string[]): boolean =>
    isBackupRow(cells) || ((forced || cells.length >= 7) && !looksLikeUrl(cells[0]) && looksLikeUrl(cells[1]));
  const split = splitWithMost(splits, fits);
  if (!split) return undefined;
  const fullWidth = Math.min(9, Math.max(7, split.rows.find(({ cells }) => fits(cells))?.cells.length ?? 0));
  return { format: 'distill-backup', delimiter: split.delimiter, fullWidth, maxWidth: 9, columnsOf: backupColumns };
}

function distillImportLayout(splits: readonly Split[], forced: boolean, notes: Notes): Layout | undefined {
  const split = splitWithMost(splits, (cells) => looksLikeUrl(cells[0]) && importRowFit(cells) !== 'no');
  const fits = (split?.rows ?? [])
    .filter(({ cells }) => looksLikeUrl(cells[0]))
    .map(({ cells }) => importRowFit(cells));
  const share = (fit: string): number => fits.filter((found) => found === fit).length / fits.length;
  // A wrong guess here cuts targets short, so one odd URL in a long list must not decide.
  const sure = share('sure') > Math.max(0.1, share('no') / 4);
  if (!forced && !sure) {
    if (!split || share('no') >= 0.5) return undefined;
    notes.add("Each line was read as Distill's target and code. If each is one whole URL, use --format urls.");
  }
  return { format: 'distill', delimiter: split?.delimiter ?? ',', maxWidth: 7, columnsOf: importColumns };
}

function pairLayout(splits: readonly Split[], notes: Notes): Layout | undefined {
  const isPair = (cells: readonly string[]): boolean =>
    widthOf(cells) === 2 && /^\s*[\w-]+\s*$/.test(cells[0] ?? '') && looksLikeUrl(cells[1]);
  const split = splitWithMost(splits, isPair);
  if (!split || split.rows.filter(({ cells }) => isPair(cells)).length < split.rows.length / 2) return undefined;
  notes.add('The file has no header, so its two columns were read as code and target.');
  return { format: 'csv', delimiter: split.delimiter, maxWidth: 2, columnsOf: () => ({ code: 0, target: 1 }) };
}

/** Finds a table's separator, header and format in its first lines. Undefined when they are not a table of links. */
export function layoutOf(sample: readonly Line[], given: FormatName | undefined, notes: Notes): Layout | undefined {
  const splits = DELIMITERS.map((delimiter) => ({
    delimiter,
    rows: sample.map(({ number, text }) => ({ line: number, cells: cellsOfLine(text.trimEnd(), delimiter) })),
  }));
  const headed = headedLayout(splits, given, notes);
  if (headed) return headed;
  if (given === 'distill') return distillImportLayout(splits, true, notes);
  if (given === 'distill-backup') return distillBackupLayout(splits, true);
  if (given) return given === 'csv' ? pairLayout(splits, notes) : undefined;
  return distillBackupLayout(splits, false) ?? distillImportLayout(splits, false, notes) ?? pairLayout(splits, notes);
}
