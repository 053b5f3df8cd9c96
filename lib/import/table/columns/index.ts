import { kindNamed } from '../../../../functions/shared/links/kinds.js';
import type { Notes } from '../../notes.js';
import { type FormatName, UnreadableFile } from '../../source.js';
import { type Fields, OPTION_FIELDS, REPEATABLE } from '../fields.js';
import type { Choice } from './choices.js';
import { findCodes } from './code.js';
import {
  type Column,
  either,
  hasUrl,
  headerName,
  holdsFlags,
  holdsHashes,
  holdsShutStates,
  holdsStates,
  holdsStatuses,
  holdsText,
  isEmpty,
  labelOf,
  type Test,
} from './content.js';
import { fieldNamed, HEADER_RULES } from './headers.js';
import { checkLeftovers } from './leftovers.js';
import { isUnknown, Sheet } from './sheet.js';
import { findTarget } from './target.js';

/** In another system's file `confirm` or `mode` means something else, and an owner is no key's name. */
function takeOwnNames(sheet: Sheet, format: FormatName): void {
  const named = (name: string): Column[] => sheet.free((column) => column.name === headerName(name));
  if (format === 'shortstack-csv') sheet.offer('owner', ...named('owner'));
  else if (named('short').length === 0 || named('redirect').length === 0) return;
  for (const { name, kind } of OPTION_FIELDS) {
    const isOurs: Test = (column) => {
      if (kind === 'password') return !holdsHashes(column) && !holdsFlags(column);
      if (format === 'shortstack-csv' || kind === 'rules') return true;
      const isValid = (cell: string): boolean => kindNamed(kind).input.safeParse(cell).success;
      return kind === 'flag' ? holdsFlags(column) : column.values.every(isValid);
    };
    sheet.offer(name, ...named(name).filter(isOurs));
  }
}

function takeHeaders(sheet: Sheet): void {
  for (const [field, fits] of HEADER_RULES) {
    const columns = sheet.free(fits);
    // A hint that fits two columns tells neither.
    const isClear = columns.length === 1 || columns.every(({ name }) => fieldNamed(name));
    if (isClear || REPEATABLE.includes(field)) sheet.offer(field, ...columns);
  }
}

/** 301 or `banned` says enough under any unknown header, but `draft` only in a foreign table. */
function takeStatuses(sheet: Sheet): void {
  sheet.offer('status', ...sheet.free(isUnknown, either(holdsStatuses, holdsShutStates)));
  if (sheet.isForeign) sheet.offer('status', ...sheet.free(isUnknown, holdsStates));
}

/**
 * Works out what each column is: from what the user has said, then from the headers that the cells bear out, and then
 * from the cells alone. Undefined when no column has targets.
 */
export function fieldsOf(
  columns: readonly Column[],
  given: readonly Choice[],
  format: FormatName,
  notes: Notes,
): Fields | undefined {
  const sheet = new Sheet(columns, given);
  takeOwnNames(sheet, format);
  takeHeaders(sheet);
  const target = findTarget(sheet);
  if (!target) return undefined;
  if (sheet.isGiven(target) && !isEmpty(target) && !hasUrl(target)) {
    throw new UnreadableFile(`--columns: ${labelOf(target)} has no URLs, so it cannot be the target.`);
  }
  findCodes(sheet, target);
  takeStatuses(sheet);
  checkLeftovers(sheet, notes);
  // Last, so that it hides no doubt. A wrong title does no harm.
  const texts = sheet.free(isUnknown, holdsText);
  if (sheet.isForeign && !fieldNamed(target.name) && texts.length === 1) sheet.offer('title', ...texts);
  return sheet.fields;
}
