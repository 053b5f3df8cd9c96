import type { Notes } from '../../notes.js';
import { looksLikeUrl } from '../../values/url.js';
import { parseFlag, statesMentioned } from '../../values/words.js';
import { type Field, REPEATABLE } from '../fields.js';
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
  holdsUrls,
  isDistinct,
  isEmpty,
  labelOf,
  mostly,
  neither,
  type Test,
} from './content.js';
import { ALLOWANCE, headed, isExpiry, LIMIT, OTHER } from './headers.js';
import { isUnknown, type Sheet } from './sheet.js';

type SheetTest = (column: Column, sheet: Sheet) => boolean;

/** Something that a column without a field may yet be. */
interface Doubt {
  /** Each field that it may be, and when. */
  readonly readings: Partial<Record<Field, string>>;
  /** Leaving the column out may well open a link that was shut, so the import asks. */
  readonly asks?: SheetTest;
  /** The same by the cells alone, which count where the headers tell nothing. */
  readonly asksIfForeign?: Test;
  /** It is probably something else, so a note gives the flag. */
  readonly notes?: SheetTest;
}

const SHUTS = /^(?:is)?(?:private|draft|restricted|flagged)$|(?:require|need)s?(?:login|auth)|(?:login|auth)required/;
const OPENS = /^(?:is)?(?:public|valid|working|approved)$/;
const LIFETIME =
  /^ttl|^life(?:time|span)(?:days|hours|seconds)?$|^valid(?:ity|days|for)|^days(?:valid|left|remaining)$/;

const isAllowance = headed(ALLOWANCE, holdsCounts, holdsFlags);

const isAboutLink = neither(headed(OTHER), headed(/byid$/), holdsNumbers, holdsUrls);

/** Whether a header such as `private` or `ban_reason` marks some rows. Beside `banned` itself, a reason adds nothing. */
const marksShut: SheetTest = (column, sheet) => {
  const isNew = statesMentioned(column.header).some(
    (state) => state !== 'open' && !sheet.column(state === 'protected' ? 'has_password' : state),
  );
  const isMarked = column.values.some((cell) => parseFlag(cell) ?? column.hasGaps);
  return (isNew || SHUTS.test(column.name)) && isMarked && isAboutLink(column);
};

/** Whether a header such as `public` has a no. */
const deniesOpen: Test = (column) =>
  (OPENS.test(column.name) || statesMentioned(column.header).includes('open')) &&
  column.values.some((cell) => parseFlag(cell) === false) &&
  isAboutLink(column);

/** Yes for some rows and not for others. */
const isSwitch: Test = ({ values, hasGaps }) => {
  const flags = new Set(values.map(parseFlag));
  return !flags.has(undefined) && flags.size + Number(hasGaps) > 1;
};

/** Single words that are not written as a name, a count or an address is. */
const holdsSecrets = mostly(
  (cell) => /^(?![A-Z][a-z]+$|[\d.,:]+$|.+@.+\.)[!-~]{4,}$/.test(cell) && !looksLikeUrl(cell),
);

function lacksCodes(sheet: Sheet): boolean {
  const { coded } = sheet;
  return !coded || (!sheet.column('short_url') && holdsCounts(coded) && !sheet.isGiven(coded));
}

const DOUBTS: readonly Doubt[] = [
  { readings: { disabled: 'it marks the links that do not work' }, asks: marksShut },
  { readings: { enabled: 'a yes or 1 marks the links that work' }, asks: deniesOpen },
  {
    readings: { max_visits: 'it holds visit limits, where 0 is no limit' },
    asks: either(headed(LIMIT), isAllowance),
    asksIfForeign: (column) => column.hasGaps && holdsNumbers(column),
  },
  { readings: { ttl: 'it holds lifetimes in seconds' }, asks: headed(LIFETIME, holdsNumbers) },
  {
    readings: { enabled: 'a yes or 1 marks the links that work', disabled: 'it marks those that do not' },
    asksIfForeign: isSwitch,
  },
  {
    readings: { expires_at: 'it holds an expiry' },
    asks: isExpiry,
    // A creation date is past, and every row has one.
    asksIfForeign: (column) => hasFutureDate(column) || (column.hasGaps && holdsDates(column)),
    notes: (column, sheet) => hasFutureDate(column) || (sheet.isForeign && isUnknown(column) && holdsDates(column)),
  },
  {
    readings: { status: 'it holds the status of the links' },
    asks: holdsShutStates,
    notes: either(holdsStatuses, holdsStates),
  },
  {
    readings: { has_password: 'it holds passwords' },
    asksIfForeign: (column) => column.hasGaps && holdsSecrets(column),
  },
  {
    readings: { visits: 'it holds the visits' },
    // Under a limit, they say how much of it is spent.
    asks: (column, sheet) =>
      Boolean(sheet.column('max_visits')) &&
      either(headed(/used|usage|spent|redeem/, holdsCounts), isAllowance)(column),
    notes: (column, sheet) => sheet.isForeign && isUnknown(column) && holdsCounts(column),
  },
  {
    readings: { code: 'it holds the codes' },
    notes: (column, sheet) => lacksCodes(sheet) && isUnknown(column) && isDistinct(column) && holdsSlugs(column),
  },
];

function fieldsIn({ readings }: Doubt): Field[] {
  return Object.keys(readings) as Field[];
}

/** Sees to it that no column is left out in silence which looks as if it mattered. */
export function checkLeftovers(sheet: Sheet, notes: Notes): void {
  const isNew = (doubt: Doubt): boolean => fieldsIn(doubt).every((field) => !sheet.column(field));
  // Row numbers may have become the codes, so those stay in doubt.
  const doubts = DOUBTS.filter(
    (doubt) => isNew(doubt) || fieldsIn(doubt).every((field) => field === 'code' || REPEATABLE.includes(field)),
  );
  for (const column of sheet.free(neither(isEmpty))) {
    const isForeign = sheet.isForeign && isUnknown(column);
    const grave = doubts.find(
      (doubt) => doubt.asks?.(column, sheet) || (isForeign && isNew(doubt) && doubt.asksIfForeign?.(column)),
    );
    const doubt = grave ?? doubts.find((mild) => mild.notes?.(column, sheet));
    const readings = Object.entries(doubt?.readings ?? {}).map(
      ([field, when]) => [sheet.flag([field as Field, column]), when] as const,
    );
    if (grave)
      ask(`what ${labelOf(column)} means`, [...readings, [sheet.flag(['ignore', column]), 'it means something else']]);
    for (const [flag, when] of readings) notes.add(`Add ${flag} if ${when.replace('it', () => labelOf(column))}.`);
  }
}
