const DATE = /^(\d{4})(?:(-?)(\d\d)\2(\d\d)|-?W(\d\d)-?([1-7])|-(\d{3}))(?:[T ](.+))?$/i;
const CLOCK = /^(\d\d)(?:(:?)([0-5]\d)(?:\2([0-5]\d)(?:[.,](\d{1,18}))?)?)?(?: ?([^\d\s].*))?$/;

/** Java and Temporal add the zone's name in brackets, which changes nothing after an offset. */
const OFFSET = /^(?:Z|UTC|GMT|([+\u2212-])([01]\d|2[0-3])(?::?([0-5]\d))?)(?:\[[\w/+-]+\])?$/i;

const DAY_MS = 86_400_000;

function startOfDay(day: string): number | undefined {
  const time = Date.parse(`${day}T00:00:00Z`);
  // Date.parse rolls 30 February over into March.
  return !Number.isNaN(time) && isoTime(time).startsWith(day) ? time : undefined;
}

function dayOf([, year, , month, day, week, weekday, ordinal]: RegExpExecArray): number | undefined {
  if (month) return startOfDay(`${year}-${month}-${day}`);
  const newYear = new Date(`${year}-01-01T00:00:00Z`);
  const after = (days: number): number | undefined => {
    const time = newYear.getTime() + days * DAY_MS;
    return isoTime(time).startsWith(`${year}-`) ? time : undefined;
  };
  if (ordinal) return after(Number(ordinal) - 1);
  // A week belongs to the year that its Thursday is in.
  const thursday = after(((11 - newYear.getUTCDay()) % 7) + (Number(week) - 1) * 7);
  return thursday === undefined ? undefined : thursday + (Number(weekday) - 4) * DAY_MS;
}

/** Milliseconds from the day's start in UTC. */
function clockOf(text: string): number | undefined {
  const [, hours, , minutes = 0, seconds = 0, fraction = '', zone = 'Z'] = CLOCK.exec(text) ?? [];
  const offset = OFFSET.exec(zone);
  const wall =
    ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 +
    Number(fraction.padEnd(3, '0').slice(0, 3));
  if (!hours || !offset || wall >= DAY_MS) return undefined;
  const [, sign = '+', offsetHours = 0, offsetMinutes = 0] = offset;
  return wall - (sign === '+' ? 1 : -1) * (Number(offsetHours) * 60 + Number(offsetMinutes)) * 60_000;
}

/**
 * Epoch milliseconds of an ISO 8601 day, with or without a time, in UTC unless it has an offset. A space may stand for
 * the T. Anything else, and an impossible date, is undefined.
 */
export function parseInstant(text: string): number | undefined {
  const match = DATE.exec(text.trim());
  if (!match) return undefined;
  const day = dayOf(match);
  const clock = clockOf(match[8] ?? '00');
  if (day === undefined || clock === undefined) return undefined;
  return /^\d{4}-/.test(isoTime(day + clock)) ? day + clock : undefined;
}

/** Whether it is a real date, as `YYYY-MM-DD`. */
export function isCalendarDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && startOfDay(text) !== undefined;
}

export function isoTime(time: number): string {
  return new Date(time).toISOString();
}

export function isoOrNull(time: number | undefined): string | null {
  return time === undefined ? null : isoTime(time);
}
