import { type Field, type Fields, REPEATABLE } from '../fields.js';
import { type Choice, flagFor } from './choices.js';
import type { Column, Test } from './content.js';
import { fieldNamed, LOOSE_CODE_NAMES, OTHER } from './headers.js';

/** Whether a column's header leaves open what it is. */
export const isUnknown: Test = ({ name }) => !OTHER.test(name) && !fieldNamed(name);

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

  /** Where the targets or codes have no usual English header, an unknown header may mean anything. */
  get isForeign(): boolean {
    return [this.column('target'), this.coded].some(
      (column) => column && !fieldNamed(column.name) && !LOOSE_CODE_NAMES.includes(column.name),
    );
  }

  isGiven(column: Column): boolean {
    return this.given.some(([, { index }]) => index === column.index);
  }

  /** The columns that have no field yet, and pass every test. */
  free(...tests: readonly Test[]): Column[] {
    return this.columns.filter((column) => !this.taken.has(column.index) && tests.every((test) => test(column)));
  }

  /** A field that a table has once goes to the first column that is offered. */
  offer(field: Field, ...columns: readonly (Column | undefined)[]): void {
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
