import { CsvError, type Options, parse } from 'csv-parse/sync';
import { isBlank, type Line } from '../text/lines.js';

export interface TableRow {
  /** The line on which it starts. */
  readonly line: number;
  /** Undefined when a quote is opened and never closed. */
  readonly cells: readonly string[] | undefined;
  readonly ended: boolean;
}

/** How far the end of a quoted cell is looked for. */
const MAX_ROW_LINES = 100;

/** From the standard to what people type: spaces around quoted cells, then quotes inside unquoted ones. */
const STRICT: readonly Options[] = [{}, { trim: true }];
const LENIENT: readonly Options[] = [...STRICT, { ltrim: true, relax_quotes: true }];

function split(text: string, delimiter: string, attempts: readonly Options[]): string[] | 'open' | 'wrong' {
  if (!text.includes('"')) return text.split(delimiter);
  for (const attempt of attempts) {
    try {
      const [cells, ...more]: string[][] = parse(text, { ...attempt, delimiter, record_delimiter: '\n' });
      return cells && more.length === 0 ? cells : 'wrong';
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      if (error.code === 'CSV_QUOTE_NOT_CLOSED') return 'open';
    }
  }
  return 'wrong';
}

/**
 * The rows that have any content. Each is parsed alone, because a parser that is given the whole file lets one stray
 * quote swallow the rows after it.
 */
export async function* tableRows(lines: AsyncGenerator<Line>, delimiter: string): AsyncGenerator<TableRow> {
  const ahead: Line[] = [];
  const peek = async (index: number): Promise<Line | undefined> => {
    if (index === ahead.length) {
      const next = await lines.next();
      if (!next.done) ahead.push(next.value);
    }
    return ahead[index];
  };
  try {
    for (let first = await peek(0); first; first = await peek(0)) {
      let last = first;
      let text = first.text;
      let cells = isBlank(first) ? [] : split(text, delimiter, LENIENT);
      for (let index = 1; cells === 'open' && index < MAX_ROW_LINES; index++) {
        const next = await peek(index);
        if (!next) break;
        last = next;
        text += `\n${next.text}`;
        if (next.text.replaceAll('""', '').includes('"')) cells = split(text, delimiter, STRICT);
      }
      if (typeof cells === 'string') {
        ahead.shift();
        yield { line: first.number, cells: undefined, ended: first.ended };
      } else {
        ahead.splice(0, last.number - first.number + 1);
        if (widthOf(cells) > 0) yield { line: first.number, cells, ended: last.ended };
      }
    }
  } finally {
    await lines.return(undefined);
  }
}

/** How many cells there are up to the last that has content. */
export function widthOf(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => /\S/.test(cell)) + 1;
}
