import { kindNamed } from '../../../functions/shared/links/kinds.js';
import { type FormatName, UnreadableFile } from '../source.js';
import { ask, type Choice } from './choices.js';
import {
  type Column,
  hasFutureDate,
  hasUrl,
  holdsFlags,
  holdsHashes,
  holdsPhrases,
  holdsStates,
  holdsStatuses,
  holdsText,
  isEmpty,
  labelOf,
  mayBeExpiry,
  mayBePasswords,
  mayBeSwitch,
  type Test,
} from './content.js';
import { findCodes, findTarget } from './ends.js';
import { type Field, fieldNamed, HINTS, headerName, LOOSE_CODE_NAMES, NAMES, OPTION_FIELDS } from './headers.js';
import { type Fields, nameOf, REPEATABLE, Sheet } from './sheet.js';

/** Cells that show a header to mean something else than its name says. */
function belies(field: Field, column: Column): boolean {
  if (isEmpty(column)) return false;
  if (field === 'target') return !hasUrl(column);
  if (field === 'code') return nameOf(column) === 'code' && holdsStatuses(column);
  if (field === 'short_url') return nameOf(column) === 'link' && holdsPhrases(column);
  return field === 'created_at' && nameOf(column) === 'date' && hasFutureDate(column);
}

/** In another system's file `confirm` or `mode` means something else, and an owner is no key's name. */
function takeOwnNames(sheet: Sheet, format: FormatName): void {
  const named = (name: string): Column[] => sheet.free((column) => nameOf(column) === headerName(name));
  if (format === 'shortstack-csv') sheet.offer('owner', named('owner'));
  else if (named('short').length === 0 || named('redirect').length === 0) return;
  for (const { name, kind } of OPTION_FIELDS) {
    const isOurs: Test = (column) => {
      if (kind === 'password') return !holdsHashes(column) && !holdsFlags(column);
      if (format === 'shortstack-csv' || kind === 'rules') return true;
      const isValid = (cell: string): boolean => kindNamed(kind).input.safeParse(cell).success;
      return kind === 'flag' ? holdsFlags(column) : column.values.every(isValid);
    };
    sheet.offer(name, named(name).filter(isOurs));
  }
}

function takeHeaders(sheet: Sheet): void {
  for (const [field, names] of NAMES) {
    for (const name of names) {
      sheet.offer(
        field,
        sheet.free((column) => nameOf(column) === name && !belies(field, column)),
      );
    }
  }
  for (const [field, hint, bearsOut] of HINTS) {
    const columns = sheet.free((column) => hint.test(nameOf(column)) && !fieldNamed(column.header) && bearsOut(column));
    // A hint that fits two columns tells neither.
    if (columns.length === 1 || REPEATABLE.includes(field)) sheet.offer(field, columns);
  }
}

/** Cells that may shut a link, and what each reading of them means. */
const SUSPECTS: readonly [Test, Partial<Record<Field, string>>][] = [
  [mayBeExpiry, { expires_at: 'the links expire then' }],
  [mayBeSwitch, { enabled: 'a yes or 1 marks the links that work', disabled: 'it marks those that do not' }],
  [mayBePasswords, { has_password: 'they are passwords' }],
];

/** Under a header that tells nothing, a column is not left out if that could open a link that was shut. */
function askAboutSuspects(sheet: Sheet): void {
  for (const [looksSo, meanings] of SUSPECTS) {
    const [column] = sheet.unknown(looksSo);
    const readings = Object.entries(meanings) as [Field, string][];
    if (!column || readings.some(([field]) => sheet.column(field))) continue;
    ask(`what the cells of ${labelOf(column)} mean`, [
      ...readings.map(([field, when]) => [sheet.flag([field, column]), when] as const),
      [sheet.flag(['ignore', column]), 'they mean something else'],
    ]);
  }
}

function isForeign(column: Column | undefined): boolean {
  return column !== undefined && !fieldNamed(column.header) && !LOOSE_CODE_NAMES.includes(nameOf(column));
}

/**
 * Works out what each column is: first from what the user has said, then from the headers that the cells do not
 * belie, and then from the cells alone. Undefined when no column has targets.
 */
export function fieldsOf(columns: readonly Column[], given: readonly Choice[], format: FormatName): Fields | undefined {
  const sheet = new Sheet(columns, given);
  takeOwnNames(sheet, format);
  takeHeaders(sheet);
  findTarget(sheet);
  const target = sheet.column('target');
  if (!target) return undefined;
  if (sheet.isGiven(target) && belies('target', target)) {
    throw new UnreadableFile(`--columns: ${labelOf(target)} has no URLs, so it cannot be the target.`);
  }
  findCodes(sheet, target);

  const isStatus: Test = (column) => holdsStatuses(column) || holdsStates(column);
  sheet.offer(
    'status',
    sheet.free((column) => isStatus(column) && fieldNamed(column.header) !== 'visits'),
  );
  sheet.offer('has_password', sheet.free(holdsHashes));
  if (isForeign(target) || isForeign(sheet.coded)) askAboutSuspects(sheet);
  // A wrong title does no harm.
  const texts = sheet.unknown(holdsText);
  if (isForeign(target) && texts.length === 1) sheet.offer('title', texts);
  return sheet.fields;
}
