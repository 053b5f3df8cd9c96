import type { Notes } from '../notes.js';
import { looksLikeUrl } from '../values/url.js';
import { parseFlag } from '../values/words.js';
import { ask } from './choices.js';
import {
  type Column,
  either,
  hasFutureDate,
  holdsCounts,
  holdsDates,
  holdsFlags,
  holdsNumbers,
  holdsShutStates,
  holdsSlugs,
  holdsStates,
  holdsStatuses,
  isDistinct,
  isEmpty,
  labelOf,
  mostly,
  type Test,
} from './content.js';
import type { Field } from './fields.js';
import { ALLOWANCE, LIMIT, OTHER } from './headers.js';
import { isUnknown, type Sheet } from './sheet.js';

/** Something that a column without a field may yet be. */
interface Doubt {
  /** Each field that it may be, and when. */
  readonly readings: Partial<Record<Field, string>>;
  /** Leaving the column out may well open a link that was shut, so the import asks. */
  readonly asks?: Test;
  /** It is probably something else, so a note gives the flag. */
  readonly notes?: Test;
}

const SHUTS =
  /(?:disabl|deactiv|inactiv|block|banned|suspend|revok|delet|protected|locked)(?!.*id$)|^(?:is)?(?:private|draft|restricted|flagged)$/;
const OPENS = /^(?:is)?(?:public|valid|working|approved)$/;

/** Whether a header such as `blocked_by_admin` or `public` has an answer that may shut a link. */
const mayShut: Test = ({ name, values }) => {
  const answers = values.map(parseFlag);
  return (
    !OTHER.test(name) && ((SHUTS.test(name) && answers.includes(true)) || (OPENS.test(name) && answers.includes(false)))
  );
};

/** Yes for some rows and not for others. */
const isSwitch: Test = ({ values, hasGaps }) => {
  const flags = new Set(values.map(parseFlag));
  return !flags.has(undefined) && flags.size + Number(hasGaps) > 1;
};

/** Single words that are not written as a name, a count or an address is. */
const holdsSecrets = mostly(
  (cell) => /^(?![A-Z][a-z]+$|[\d.,:]+$|.+@.+\.)[!-~]{4,}$/.test(cell) && !looksLikeUrl(cell),
);

function doubtsAbout(sheet: Sheet): Doubt[] {
  const lacks = (field: Field): boolean => !sheet.column(field);
  /** Whether no header says what the column is, nor which other column has the field. */
  const mayBe = (field: Field, column: Column): boolean => sheet.isForeign && isUnknown(column) && lacks(field);
  const codes = sheet.column('code');
  const lacksCodes = lacks('short_url') && (!codes || (holdsCounts(codes) && !sheet.isGiven(codes)));
  return [
    {
      readings: { max_visits: 'it holds visit limits, where 0 is no limit' },
      asks: (column) =>
        (LIMIT.test(column.name) && lacks('max_visits')) ||
        (ALLOWANCE.test(column.name) &&
          either(holdsCounts, holdsFlags)(column) &&
          (lacks('max_visits') || lacks('visits'))),
    },
    {
      readings: { enabled: 'a yes or 1 marks the links that work', disabled: 'it marks those that do not' },
      asks: (column) =>
        (holdsFlags(column) && mayShut(column)) || (mayBe('enabled', column) && lacks('disabled') && isSwitch(column)),
    },
    {
      readings: { expires_at: 'it holds an expiry' },
      // A creation date is past, and every row has one.
      asks: (column) =>
        mayBe('expires_at', column) && (hasFutureDate(column) || (column.hasGaps && holdsDates(column))),
      notes: (column) =>
        (lacks('expires_at') && hasFutureDate(column)) || (mayBe('expires_at', column) && holdsDates(column)),
    },
    {
      readings: { status: 'it holds the status of the links' },
      asks: holdsShutStates,
      notes: either(holdsStatuses, holdsStates),
    },
    {
      readings: { visits: 'it holds the visits', max_visits: 'it holds visit limits' },
      asks: (column) => mayBe('max_visits', column) && column.hasGaps && holdsNumbers(column),
    },
    {
      readings: { has_password: 'it holds passwords' },
      asks: (column) => mayBe('has_password', column) && column.hasGaps && holdsSecrets(column),
    },
    { readings: { visits: 'it holds the visits' }, notes: (column) => mayBe('visits', column) && holdsCounts(column) },
    {
      readings: { code: 'it holds the codes' },
      notes: (column) => lacksCodes && isUnknown(column) && isDistinct(column) && holdsSlugs(column),
    },
  ];
}

/** Sees to it that no column is left out in silence which looks as if it mattered. */
export function checkLeftovers(sheet: Sheet, notes: Notes): void {
  const doubts = doubtsAbout(sheet);
  for (const column of sheet.free((free) => !isEmpty(free))) {
    const doubt = doubts.find(({ asks }) => asks?.(column)) ?? doubts.find(({ notes }) => notes?.(column));
    if (!doubt) continue;
    const readings = Object.entries(doubt.readings).map(
      ([field, when]) => [sheet.flag([field as Field, column]), when] as const,
    );
    if (doubt.asks?.(column)) {
      ask(`what ${labelOf(column)} means`, [...readings, [sheet.flag(['ignore', column]), 'it means something else']]);
    }
    for (const [flag, when] of readings) notes.add(`Add ${flag} if ${when.replace('it', () => labelOf(column))}.`);
  }
}
