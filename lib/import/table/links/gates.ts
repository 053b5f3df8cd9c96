import type { Note } from '../../notes.js';
import { BadRow, type FormatName, quoted } from '../../source.js';
import { isZeroDate } from '../../values/date.js';
import { isTick, parseFlag, parseStatus, parseStatusWord } from '../../values/words.js';
import { flagFor } from '../columns/choices.js';
import { type Column, labelOf } from '../columns/content.js';
import type { Field } from '../fields.js';
import type { Cells } from './row.js';

/** These systems only take an archived link off their lists. */
const SERVE_ARCHIVED: readonly FormatName[] = ['bitly', 'dub', 'shortio'];

/** Anything but a "no" counts, since such a column may hold a date, a name or a hash. */
export function isMarked(cells: Cells, field: Field): boolean {
  return cells.each(field).some(({ text }) => text && parseFlag(text) !== false && !isZeroDate(text));
}

function refuseUnclear(cell: string, column: Column): never {
  throw new BadRow(
    `${cell} in ${labelOf(column)} may mean that the link was shut. If it worked, write "active" there. ` +
      `If the column shuts no link, add ${flagFor([['ignore', column]])}`,
  );
}

/** Why a status shuts its link, if it does. */
function reasonIn(text: string, column: Column, format: FormatName, note: Note): string | undefined {
  const status = parseStatus(text);
  if (status) return status >= 400 ? `answers ${status}, which is no redirect` : undefined;
  const flag = parseFlag(text);
  if (flag !== undefined) return flag ? undefined : 'is disabled';
  const state = parseStatusWord(text);
  if (state === 'protected') throw new BadRow(`is ${quoted(text)}, and would become an open link`);
  if (state) return state === 'open' ? undefined : `is ${state}`;
  if (!text || (SERVE_ARCHIVED.includes(format) && /^(?:archived|hidden)$/i.test(text))) return undefined;
  // A word that every row has sets none apart.
  if (column.hasGaps || column.values.length < 2 || column.values.some((value) => value !== text))
    refuseUnclear(quoted(text), column);
  note(`The status ${quoted(text)} is not known here, and was taken for a link that works`);
  return undefined;
}

/**
 * Why the old system did not redirect for this row, if it did not. A link that it did serve, but only to some, is a
 * `BadRow`, and so is one that it may have served: leaving those out is a loss.
 */
export function reasonShut(cells: Cells, note: Note): string | undefined {
  const marked = (['deleted', 'banned', 'disabled', 'expired'] as const).find((field) => isMarked(cells, field));
  if (marked) return `is ${marked}`;
  const switches = cells.each('enabled').filter(({ text, column }) => !(column.holdsTicks && isTick(text)));
  for (const { text, column } of [...switches, ...cells.each('status')]) {
    const reason = reasonIn(text, column, cells.reading.format, note);
    if (reason) return reason;
  }
  const unticked = switches.find(({ text, column }) => !text && column.holdsTicks);
  if (unticked) refuseUnclear('an empty cell', unticked.column);
  if (isMarked(cells, 'pattern')) throw new BadRow('is a pattern, and a link has one code. Host rules can do that');
  // Our own column goes on to the service, which knows whether the link is here with its password.
  if (isMarked(cells, 'has_password') && cells.label('has_password') !== 'has_password') {
    throw new BadRow('has a password, and would become an open link. Create it here with a new one');
  }
  return undefined;
}
