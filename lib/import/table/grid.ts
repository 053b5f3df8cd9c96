import { quoted } from '../source.js';
import type { Line } from '../text/lines.js';
import { isRemark } from '../text/remarks.js';
import { parseCount } from '../values/count.js';
import { isDate } from '../values/date.js';
import { looksLikeUrl, shapeOfLine } from '../values/url.js';
import { tableRows, widthOf } from './cells.js';
import { ask } from './columns/choices.js';
import { headerName } from './columns/content.js';
import { fieldNamed, LOOSE_CODE_NAMES } from './columns/headers.js';

type Cells = readonly string[];

interface SampleRow {
  readonly line: number;
  readonly cells: Cells;
}

/** The start of a table, cut into cells. */
export interface Grid {
  readonly delimiter: string;
  readonly header?: SampleRow;
  /** The rows below the header that have a URL, or all of them if none has. */
  readonly rows: readonly Cells[];
}

const DELIMITERS = [',', ';', '\t', '|'];

function isLink({ cells }: SampleRow): boolean {
  return cells.some(looksLikeUrl);
}

/** Whether a row could head this one in any language: it has a word above every cell, and no value. */
function couldHead(cells: Cells, below: Cells): boolean {
  const isValue = (cell: string): boolean => /^\s*\/|:\//.test(cell) || isDate(cell) || parseCount(cell) !== undefined;
  const missing = below.filter((cell, index) => cell.trim() && !cells[index]?.trim());
  return below.length > 1 && missing.length < 2 && !missing.some(looksLikeUrl) && !cells.some(isValue);
}

/** How like a header a row is, from 0. `below` is the first row with a URL. */
function headerScore(row: SampleRow, below: SampleRow | undefined): number {
  const { line, cells } = row;
  if (widthOf(cells) < 2 || isLink(row)) return 0;
  const fields = cells.map((cell) => fieldNamed(cell) ?? (LOOSE_CODE_NAMES.includes(headerName(cell)) && 'code'));
  const named = fields.filter(Boolean).length;
  const namesTarget = fields.includes('target');
  if (below && line > below.line) return namesTarget && named > 1 ? named : 0;
  const heads = below && couldHead(cells, below.cells) && (named > 0 || !isRemark(cells[0] ?? '') || cells[0] === '#');
  return heads || namesTarget ? named + (heads ? 1.5 : 0.5) : 0;
}

async function split(sample: readonly Line[], delimiter: string): Promise<{ grid: Grid; rank: number[] }> {
  async function* lines(): AsyncGenerator<Line> {
    for (const line of sample) yield { ...line, text: line.text.trimEnd() };
  }
  const all: SampleRow[] = [];
  for await (const { line, cells } of tableRows(lines(), delimiter)) if (cells) all.push({ line, cells });
  const firstLink = all.find(isLink);
  const scores = all.map((row) => headerScore(row, firstLink));
  const score = Math.max(0, ...scores);
  // Of equal rows above the links, the earlier are titles. Of others, the later repeat the header.
  const equals = all.filter((_, index) => score > 0 && scores[index] === score);
  const header = equals.findLast(({ line }) => firstLink && line < firstLink.line) ?? equals[0];
  const body = all.filter(({ line }) => line > (header?.line ?? 0));
  const rows = (body.some(isLink) ? body.filter(isLink) : body).map(({ cells }) => cells);
  const parted = rows.filter((cells) => cells.length > 1 && cells.some(looksLikeUrl));
  const urlLength = parted.reduce((sum, cells) => sum + (cells.find(looksLikeUrl)?.length ?? 0), 0);
  return { grid: { delimiter, header, rows }, rank: [score, parted.length, -urlLength] };
}

/** Takes the separator that gives the best header, or else parts most lines, or else leaves least stuck to the URLs. */
export async function gridOf(sample: readonly Line[]): Promise<Grid> {
  const splits = await Promise.all(DELIMITERS.map((delimiter) => split(sample, delimiter)));
  const lead = (a: number[], b: number[]): number => a.map((part, index) => part - (b[index] ?? 0)).find(Boolean) ?? 0;
  return splits.reduce((best, other) => (lead(other.rank, best.rank) > 0 ? other : best)).grid;
}

/** A query's list has items of one kind, as in `?a=b,c,d`. A campaign's name is no list. */
function endsInList([url = '', ...items]: readonly string[]): boolean {
  const isAlike = [/^\p{Ll}/u, /^\p{Lu}/u, /^[-\d]/].some((kind) => items.every((item) => kind.test(item)));
  return isAlike && /[?#]/.test(url) && !/utm_\w+=[^&]*$/.test(url);
}

/** Whether the lines have several cells, and are not URLs with commas in them. */
export function hasCells({ rows, header, delimiter }: Grid, sample: readonly Line[]): boolean {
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
