import type { Note } from '../notes.js';
import { BadRow, quoted } from '../source.js';
import { isZeroDate } from '../values/date.js';
import { parseFlag, parseState, parseStatus } from '../values/words.js';
import type { Field } from './headers.js';
import type { Cells } from './row.js';

/** Anything but a "no" counts, since such a column may hold a date, a name or a hash. */
export function isMarked(cells: Cells, field: Field): boolean {
  return cells.values(field).some((text) => parseFlag(text) !== false && !isZeroDate(text));
}

/**
 * Why the old system did not redirect for this row, if it did not. A link that it did serve, but only to some, is a
 * `BadRow`: leaving that one out is a loss.
 */
export function reasonShut(cells: Cells, note: Note): string | undefined {
  const marked = (['deleted', 'banned', 'disabled', 'expired'] as const).find((field) => isMarked(cells, field));
  if (marked) return `is ${marked}`;
  for (const text of [...cells.values('status'), ...cells.values('enabled')]) {
    const state = parseState(text) ?? (parseFlag(text) === false ? 'disabled' : undefined);
    if (state === 'protected') throw new BadRow(`is ${quoted(text)}, and would become an open link`);
    if (state && state !== 'open') return `is ${state}`;
    const status = parseStatus(text);
    if (status && status >= 400) return `answers ${status}, which is no redirect`;
    if (!state && !parseFlag(text) && !status)
      note('Statuses that are not known here were passed over, and their links are open');
  }
  if (isMarked(cells, 'pattern')) throw new BadRow('is a pattern, and a link has one code. Host rules can do that');
  // Our own column goes on to the service, which knows whether the link is here with its password.
  if (isMarked(cells, 'has_password') && cells.label('has_password') !== 'has_password') {
    throw new BadRow('has a password, and would become an open link. Create it here with a new one');
  }
  return undefined;
}
