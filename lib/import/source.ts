import type { TransferRecord } from '../../functions/shared/transfer/records.js';

export const FORMAT_NAMES = [
  'goshort-sqlite',
  'goshort-bolt',
  'distill',
  'distill-backup',
  'shlink',
  'dub',
  'yourls',
  'bitly',
  'shortio',
  'csv',
  'urls',
  'redirector',
  'shortstack-csv',
  'backup',
] as const;

export type FormatName = (typeof FORMAT_NAMES)[number];

export type DateOrder = 'dmy' | 'mdy';

export interface ReadOptions {
  /** Detected from the content when left out. */
  format?: FormatName;
  /** The zone of goshort's days and hours. */
  timezone: string;
  dateOrder?: DateOrder;
  encoding?: string;
}

/** `where` locates the row in its file, as in `line 3` or `id aB3`. */
export type Row = { where: string } & ({ record: TransferRecord } | { error: string } | { skipped: string });

export interface Source {
  format: FormatName;
  /** What the user should know about the reading. It grows while `rows` is read, so show it afterwards. */
  notes: string[];
  rows: AsyncIterable<Row>;
  /** From 0 to 1. */
  progress(): number;
}

/** A problem with the whole file. It may also be thrown while its rows are read. */
export class UnreadableFile extends Error {}

/** A problem with one row, which leaves the others to be read. */
export class BadRow extends Error {}

/** The rows that `read` gives, or one that reports its `BadRow`. */
export function rowsOrError(where: string, read: () => Row[]): Row[] {
  try {
    return read();
  } catch (error) {
    if (error instanceof BadRow) return [{ where, error: error.message }];
    throw error;
  }
}

/** A file's text as a message shows it: short, and with nothing that a terminal would act on. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(/\p{Cc}/gu, '?');
}
