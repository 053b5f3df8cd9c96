import { parseInstant } from '../../../functions/shared/time/instant.js';
import { DAY_MS, zoneOffset } from '../../../functions/shared/time/zone.js';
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

/** A time as if it were UTC, and whether its text said which zone it is in. */
interface Written {
  readonly time: number;
  readonly zoned: boolean;
}

/** What follows a date, as the RFC 3339 time, with an offset only if the text names a zone. */
function clockOf(rest: string): string | undefined {
  if (!rest) return '';
  const [, hours, minutes, seconds, fraction = '0', half, zone = ''] = CLOCK.exec(rest) ?? [];
  const offset = ZONE.exec(zone);
  if (!hours || !offset || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : hours;
  const clock = `T${two(hour)}:${minutes}:${two(seconds)}.${fraction}`;
  return zone ? `${clock}${offset[1] ?? '+'}${two(offset[2])}:${two(offset[3])}` : clock;
}

function timeOf(year = '', month: string | number = '', day = '', rest = ''): Written | undefined {
  const clock = clockOf(rest);
  if (clock === undefined) return undefined;
  const time = parseInstant(`${year.padStart(4, '20')}-${two(month)}-${two(day)}${clock}`);
  return time === undefined ? undefined : { time, zoned: /[+-]/.test(clock) };
}

function monthOf(name = ''): number {
  return MONTHS.findIndex((month) => month.startsWith(name)) + 1;
}

/** Rewrites Chinese, Japanese and Korean dates, such as `民國115年3月1日 下午8時30分`, in Western signs. */
function western(text: string): string {
  return text
    .replace(/^(?:民國 ?)?(1\d\d)(?= ?[年/.-])/, (_, year) => String(Number(year) + 1911))
    .replace(/^(\d{4}) ?(?:[年년]|\.(?= )) ?(\d\d?) ?[月월.] ?(\d\d?) ?[日일.]? ?/, '$1-$2-$3 ')
    .replace(/ ?(?:\(\p{L}\)|(?:星期|[週周])\p{L}) ?/u, ' ')
    .replace(/(\d) ?[時时點点시] ?(\d\d?) ?[分분](?: ?(\d\d?) ?[秒초])?/, (_, h, m, s) => `${h}:${two(m)}:${two(s)}`)
    .replace(/(?:上午|午前|오전) ?([\d:]+)/, '$1 am')
    .replace(/(?:下午|午後|오후) ?([\d:]+)/, '$1 pm')
    .trimEnd();
}

function tidy(cell: string): string {
  // Most files have such dates, and a click log has millions.
  if (/^\d{4}-\d\d-\d\d[T ][\d:.+-]+Z?$/.test(cell)) return cell.toLowerCase();
  const text = cell.normalize('NFKC').trim().toLowerCase().replace(/\s+/g, ' ');
  return western(text.replace(WEEKDAY, '').replace(/([ap])\. ?m\./, '$1m'));
}

function writtenTime(cell: string, order: DateOrder): Written | undefined {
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
  if (/^\d{10}$/.test(text)) return { time: Number(text) * 1000, zoned: true };
  if (/^\d{13}$/.test(text)) return { time: Number(text), zoned: true };
  if (/^[3-6]\d{4}(?:[.,]\d+)?$/.test(text)) {
    const seconds = Math.round((Number(text.replace(',', '.')) * DAY_MS) / 1000);
    return { time: SERIAL_EPOCH + seconds * 1000, zoned: false };
  }
  return undefined;
}

/** Epoch milliseconds. `order` matters only for dates like `01/02/2026`, and `zone` for those that name none. */
export function parseDate(cell: string, order: DateOrder, zone?: string): number | undefined {
  const written = writtenTime(cell, order);
  if (!written || written.zoned || !zone) return written?.time;
  // The offset belongs to the instant that is sought, so a first try gets near it.
  return written.time - zoneOffset(written.time - zoneOffset(written.time, zone), zone);
}

export function isDate(cell: string): boolean {
  return (writtenTime(cell, 'dmy') ?? writtenTime(cell, 'mdy')) !== undefined;
}

export function lacksZone(cell: string): boolean {
  return (writtenTime(cell, 'dmy') ?? writtenTime(cell, 'mdy'))?.zoned === false;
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
