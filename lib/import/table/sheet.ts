import { type Choice, flagFor } from './choices.js';
import type { Column, Test } from './content.js';
import { type Field, fieldNamed, GATES, headerName, OTHER } from './headers.js';

/** What each column is, by its index. */
export type Fields = readonly (Field | undefined)[];

export const REPEATABLE: readonly Field[] = [...GATES, 'status'];

export function nameOf({ header }: Column): string {
  return headerName(header);
}

/** The columns of a table, as they are given their fields one by one. */
export class Sheet {
  private readonly taken = new Map<number, Choice[0]>();

  constructor(
    readonly columns: readonly Column[],
    private readonly given: readonly Choice[],
  ) {
    for (const [field, { index }] of given) this.taken.set(index, field);
  }

  get fields(): Fields {
    return this.columns
      .map(({ index }) => this.taken.get(index))
      .map((field) => (field === 'ignore' ? undefined : field));
  }

  column(field: Field): Column | undefined {
    return this.columns.find(({ index }) => this.taken.get(index) === field);
  }

  /** The column that gives the codes. */
  get coded(): Column | undefined {
    return this.column('code') ?? this.column('short_url');
  }

  isGiven(column: Column): boolean {
    return this.given.some(([, { index }]) => index === column.index);
  }

  free(test: Test): Column[] {
    return this.columns.filter((column) => !this.taken.has(column.index) && test(column));
  }

  /** The free columns that pass, less those whose header says that they are something else. */
  unknown(test: Test): Column[] {
    return this.free((column) => !OTHER.test(nameOf(column)) && !fieldNamed(column.header) && test(column));
  }

  /** A field goes to the first column that is offered. */
  offer(field: Field, columns: readonly (Column | undefined)[]): void {
    for (const column of columns) {
      if (column && (REPEATABLE.includes(field) || !this.column(field))) this.taken.set(column.index, field);
    }
  }

  /** The flag that adds these choices to the user's own. */
  flag(...choices: Choice[]): string {
    const others = this.given.filter(([, given]) => !choices.some(([, { index }]) => index === given.index));
    return flagFor([...others, ...choices]);
  }
}
