function pad(value: number, length = 2): string {
  return String(value).padStart(length, '0');
}

/** An instant as the value of a `datetime-local` input, which is in the browser's zone. */
export function toLocalInput(instant: string | null): string {
  if (!instant) return '';
  const time = new Date(instant);
  // By parts, not by offset: a year that is still being typed, such as 0020, has an offset with seconds in it.
  const day = [pad(time.getFullYear(), 4), pad(time.getMonth() + 1), pad(time.getDate())].join('-');
  return `${day}T${pad(time.getHours())}:${pad(time.getMinutes())}`;
}

/** The instant that such a value means. One that is no date goes on as it is, for the service to refuse. */
export function fromLocalInput(value: string): string | null {
  if (!value) return null;
  const time = new Date(value);
  return Number.isNaN(time.getTime()) ? value : time.toISOString();
}
