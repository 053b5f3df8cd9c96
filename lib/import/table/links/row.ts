import { isoTime } from '../../../../functions/shared/time/instant.js';
import { BadRow, type DateOrder, quoted } from '../../source.js';
import { parseCount } from '../../values/count.js';
import { isDate, isZeroDate, orderOf, parseDate } from '../../values/date.js';
import { isNoValue, parseFlag } from '../../values/words.js';
import type { Column } from '../columns/content.js';
import type { Field, Fields } from '../fields.js';
import type { Reading } from '../layout.js';

/** What a date's own text may leave open. */
export interface DateStyle {
  readonly order?: DateOrder;
  readonly zone?: string;
}

/** The cells of one row by field. A cell that is not what its field needs is a `BadRow` that names the column. */
export class Cells {
  readonly fields: Fields;

  constructor(
    private readonly cells: readonly string[],
    readonly reading: Reading,
    private readonly dates: DateStyle = {},
  ) {
    this.fields = reading.fieldsOf(cells);
  }

  has(field: Field): boolean {
    return this.fields.includes(field);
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
    return !text || isNoValue(text) ? undefined : text;
  }

  /** For fields that several columns may have. A word such as `NULL` is empty. */
  each(field: Field): { text: string; column: Column }[] {
    return this.reading.columns
      .filter(({ index }) => this.fields[index] === field)
      .map((column) => {
        const text = this.cells[column.index]?.trim() ?? '';
        return { text: isNoValue(text) ? '' : text, column };
      });
  }

  count(field: Field): number | undefined {
    const text = this.value(field);
    if (text === undefined) return undefined;
    return parseCount(text) ?? this.refuse(field, 'is not a whole number of 0 or more');
  }

  flag(field: Field): boolean | undefined {
    const text = this.value(field);
    if (text === undefined) return undefined;
    return parseFlag(text) ?? this.refuse(field, 'must be true or false');
  }

  /** A JSON array, or null for an empty cell. */
  list(field: Field): unknown[] | null {
    try {
      const list: unknown = JSON.parse(this.text(field) || 'null');
      if (list === null || Array.isArray(list)) return list;
    } catch {
      // Refused below, like JSON of another kind.
    }
    return this.refuse(field, 'is not a JSON array');
  }

  /** The zone in which a date without an offset is read, unless that is UTC for want of a word. */
  zoneOf(field: Field): string | undefined {
    return /\butc\b/i.test(this.header(field) ?? '') ? 'UTC' : this.dates.zone;
  }

  date(field: Field): string | undefined {
    const text = this.value(field);
    if (text === undefined || isZeroDate(text)) return undefined;
    const order = this.dates.order ?? orderOf(text) ?? 'dmy';
    if (order === 'either') {
      return this.refuse(field, 'could have the day or the month first. Use --date-order dmy or --date-order mdy');
    }
    const time = parseDate(text, order, this.zoneOf(field));
    if (time !== undefined) return isoTime(time);
    return this.refuse(
      field,
      isDate(text) ? `is not a date with --date-order ${order}` : 'is not a date like 2026-03-01 09:30',
    );
  }

  label(field: Field): string {
    return this.header(field) || `column ${this.fields.indexOf(field) + 1}`;
  }

  refuse(field: Field, problem: string): never {
    throw new BadRow(`${this.label(field)}: ${quoted(this.text(field))} ${problem}`);
  }

  private header(field: Field): string | undefined {
    return this.reading.columns[this.fields.indexOf(field)]?.header;
  }

  private cell(field: Field): string {
    return this.cells[this.fields.indexOf(field)] ?? '';
  }

  private unguarded(cell: string): string {
    return cell.replace(this.reading.format === 'shortstack-csv' ? /^'/ : /^'(?=[=+\-@])/, '');
  }
}
