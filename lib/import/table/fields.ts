import { isoTime } from '../../../functions/shared/time/instant.js';
import { BadRow, type DateOrder, quoted } from '../source.js';
import { parseCount } from '../values/count.js';
import { isZeroDate, orderOf, parseDate } from '../values/date.js';
import type { Columns, Field } from './columns.js';
import type { Layout } from './layout.js';

export const DATE_FIELDS: readonly Field[] = ['createdAt', 'updatedAt', 'activeFrom', 'expiresAt'];

/** What people and database dumps put in place of a value. */
const NO_VALUE = /^(?:[-–—]|n\/a|null|\\N|none|never)$/i;

/** The cells of one row by field. A cell that is not what its field needs is a `BadRow` that names the column. */
export class Fields {
  private readonly columns: Columns;

  constructor(
    private readonly cells: readonly string[],
    private readonly layout: Layout,
    private readonly dateOrder: DateOrder | undefined,
  ) {
    this.columns = layout.columnsOf(cells);
  }

  has(field: Field): boolean {
    return this.columns[field] !== undefined;
  }

  /** The cell as written, less the apostrophe that keeps a spreadsheet from running it as a formula. */
  written(field: Field): string {
    return this.unguarded(this.cell(field));
  }

  text(field: Field): string {
    return this.unguarded(this.cell(field).trim()).trim();
  }

  /** For fields in which a word such as `NULL` cannot be meant as it stands. */
  value(field: Field): string | undefined {
    const text = this.text(field);
    return text && !NO_VALUE.test(text) ? text : undefined;
  }

  count(field: Field): number | undefined {
    const text = this.value(field);
    if (text === undefined) return undefined;
    return parseCount(text) ?? this.refuse(field, 'is not a whole number of 0 or more');
  }

  flag(field: Field): boolean | undefined {
    const text = this.value(field);
    if (text === undefined) return undefined;
    if (/^(?:true|t|yes|1)$/i.test(text)) return true;
    return /^(?:false|f|no|0)$/i.test(text) ? false : this.refuse(field, 'must be true or false');
  }

  date(field: Field): string | undefined {
    const text = this.value(field);
    if (text === undefined || isZeroDate(text)) return undefined;
    const possible = orderOf(text);
    const order = this.dateOrder ?? possible ?? 'dmy';
    if (order === 'either') {
      return this.refuse(field, 'could have the day or the month first. Use --date-order dmy or --date-order mdy');
    }
    const time = parseDate(text, order);
    if (time !== undefined) return isoTime(time);
    return this.refuse(
      field,
      possible ? `is not a date with --date-order ${order}` : 'is not a date like 2026-03-01 09:30',
    );
  }

  refuse(field: Field, problem: string): never {
    const index = this.columns[field] ?? 0;
    const column = this.layout.header?.cells[index]?.replace(/\p{Cc}/gu, ' ').trim() ?? `column ${index + 1}`;
    throw new BadRow(`${column}: ${quoted(this.text(field))} ${problem}`);
  }

  private cell(field: Field): string {
    return this.cells[this.columns[field] ?? -1] ?? '';
  }

  private unguarded(cell: string): string {
    return cell.replace(this.layout.format === 'shortstack-csv' ? /^'/ : /^'(?=[=+\-@])/, '');
  }
}
