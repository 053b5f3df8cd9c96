import { parseInstant } from '../../../functions/shared/time/instant.js';
import { DAY_MS } from '../../../functions/shared/time/zone.js';
import type { DateOrder } from '../source.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)(.*)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)(.*)$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[- ]([a-z]{3,9})[.,]?[- ](\d{4}|\d\d)(?![\d:])(.*)$/;
const NAME_THEN_DAY = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(?!\d)(.*)$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /;
const CLOCK = /^(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?: ?([ap])m)? ?(.*)$/;
/** After an offset, Go adds the zone's name and its monotonic clock, and JavaScript the name in brackets. */
const ZONE = /^(?:z|utc|gmt)?(?:([+-])(\d\d?):?(\d\d)?(?: [a-z]+| [+-]\d+| \(.*\))?(?: m=\S+)?)?$/;

/** The day that spreadsheets count from. */
const SERIAL_EPOCH = Date.UTC(1899, 11, 30);

function two(value: string | number = 0): string {
  return String(value).padStart(2, '0');
}

/** What follows a date, as the RFC 3339 time and offset. */
function clockOf(rest: string): string | undefined {
  if (!rest) return '';
  const [, hours, minutes, seconds, fraction = '0', half, zone = ''] = CLOCK.exec(rest) ?? [];
  const offset = ZONE.exec(zone);
  if (!hours || !offset || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : hours;
  return `T${two(hour)}:${minutes}:${two(seconds)}.${fraction}${offset[1] ?? '+'}${two(offset[2])}:${two(offset[3])}`;
}

function timeOf(year = '', month: string | number = '', day = '', rest = ''): number | undefined {
  const clock = clockOf(rest);
  if (clock === undefined) return undefined;
  return parseInstant(`${year.padStart(4, '20')}-${two(month)}-${two(day)}${clock}`);
}

function monthOf(name = ''): number {
  return MONTHS.findIndex((month) => month.startsWith(name)) + 1;
}

function tidy(cell: string): string {
  return cell.normalize('NFKC').trim().toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '');
}

/** Epoch milliseconds, in UTC unless the text has an offset. `order` matters only for dates like `01/02/2026`. */
export function parseDate(cell: string, order: DateOrder): number | undefined {
  const text = tidy(cell);
  let parts = YEAR_FIRST.exec(text);
  if (parts) return timeOf(parts[1], parts[3], parts[4], parts[5]);
  parts = YEAR_LAST.exec(text);
  if (parts) {
    const [day, month] = order === 'dmy' ? [parts[1], parts[3]] : [parts[3], parts[1]];
    return timeOf(parts[4], month, day, parts[5]);
  }
  parts = DAY_THEN_NAME.exec(text);
  if (parts) return timeOf(parts[3], monthOf(parts[2]), parts[1], parts[4]);
  parts = NAME_THEN_DAY.exec(text);
  if (parts) return timeOf(parts[3], monthOf(parts[1]), parts[2], parts[4]);
  if (/^\d{10}$/.test(text)) return Number(text) * 1000;
  if (/^\d{13}$/.test(text)) return Number(text);
  if (/^[3-6]\d{4}(?:[.,]\d+)?$/.test(text)) {
    return SERIAL_EPOCH + Math.round((Number(text.replace(',', '.')) * DAY_MS) / 1000) * 1000;
  }
  return undefined;
}

/** The one order in which the text is a date, `either` when the two give different dates, else undefined. */
export function orderOf(cell: string): DateOrder | 'either' | undefined {
  if (!YEAR_LAST.test(tidy(cell))) return undefined;
  const dayFirst = parseDate(cell, 'dmy');
  const monthFirst = parseDate(cell, 'mdy');
  if (dayFirst === monthFirst) return undefined;
  if (dayFirst === undefined) return 'mdy';
  return monthFirst === undefined ? 'dmy' : 'either';
}

/** How Go and MySQL write "no date". */
export function isZeroDate(cell: string): boolean {
  return /^(?:0001-01-01|0000-00-00|0$)/.test(cell);
}
