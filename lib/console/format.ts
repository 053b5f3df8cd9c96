const NUMBER = new Intl.NumberFormat('en');
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumFractionDigits: 1 });
const DATE = new Intl.DateTimeFormat('en', { dateStyle: 'medium' });
const DATE_TIME = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeStyle: 'short', hourCycle: 'h23' });
const REGIONS = new Intl.DisplayNames('en', { type: 'region' });

export function formatNumber(value: number): string {
  return NUMBER.format(value);
}

export function formatCompact(value: number): string {
  return COMPACT.format(value);
}

export function countOf(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatShare(part: number, whole: number): string {
  const percent = whole > 0 ? (100 * part) / whole : 0;
  return percent > 0 && percent < 1 ? '<1%' : `${formatNumber(Math.round(percent))}%`;
}

export function languageName(tag: string): string {
  try {
    return new Intl.DisplayNames('en', { type: 'language' }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}

/** As a share of what was there before. From nothing, it is the number of visits. */
export function formatChange(before: number, now: number): string {
  if (before === now) return '0%';
  const size = before === 0 ? formatNumber(now) : formatShare(Math.abs(now - before), before);
  return `${now > before ? '+' : '−'}${size}`;
}

export function countryName(code: string): string {
  return (/^[A-Z]{2}$/.test(code) && REGIONS.of(code)) || capitalise(code);
}

export function formatDate(instant: string): string {
  return DATE.format(new Date(instant));
}

export function formatDateTime(instant: string): string {
  return DATE_TIME.format(new Date(instant));
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
