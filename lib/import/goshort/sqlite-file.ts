import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { readStart, readWhole, startsWithHex } from '../file.js';
import type { Notes } from '../notes.js';
import { UnreadableFile } from '../source.js';
import { replayWal } from './wal.js';

const HEADER = 100;
const JOURNAL_MAGIC = 'd9d505f920a163d7';
/** The header's two bytes that say 2 for a write-ahead log and 1 for a rollback journal. */
const JOURNAL_MODE = 18;

export function isSqlite(start: Buffer): boolean {
  return start.toString('latin1', 0, 16) === 'SQLite format 3\0';
}

function pageSizeOf(database: Buffer): number {
  const stored = database.readUInt16BE(16);
  return stored === 1 ? 65_536 : stored;
}

/** A journal that still has its header holds the old pages of a write that is half done in the database. */
async function refuseHotJournal(path: string): Promise<void> {
  const journal = `${path}-journal`;
  if (existsSync(journal) && startsWithHex(await readStart(journal, 8), JOURNAL_MAGIC)) {
    throw new UnreadableFile(
      `${basename(journal)} shows that a write to the database is unfinished. Stop goshort, then let SQLite undo it: ` +
        `sqlite3 ${basename(path)} "PRAGMA quick_check"`,
    );
  }
}

async function withWal(path: string, database: Buffer, notes: Notes): Promise<Buffer> {
  const name = `${basename(path)}-wal`;
  if (!existsSync(`${path}-wal`)) {
    if (database[JOURNAL_MODE] === 2) {
      notes.add(`There is no ${name}. If goshort was running when the database was copied, its newest rows are there.`);
    }
    return database;
  }
  const wal = await readWhole(`${path}-wal`);
  if (wal.length === 0) return database;
  const replay = replayWal(database, pageSizeOf(database), wal, name);
  if (replay.transactions > 0) notes.add(`The changes in ${name} are included.`);
  if (replay.leftOver) notes.add(`${name} ends in an unfinished or damaged write, which is left out.`);
  return replay.database;
}

function refuseTruncated(database: Buffer): void {
  // The page count is only kept up to date by writers that also set the second of these two counters.
  const isCounted = database.readUInt32BE(24) === database.readUInt32BE(92);
  const size = database.readUInt32BE(28) * pageSizeOf(database);
  if (isCounted && database.length < size) {
    throw new UnreadableFile(
      `The SQLite file is cut short: it has ${database.length} of ${size} bytes. Copy it again.`,
    );
  }
}

/** The bytes of a database with all that was committed to it. No file is changed. */
export async function loadDatabase(givenPath: string, notes: Notes): Promise<Buffer> {
  // SQLite keeps its other files beside the database itself, not beside a link to it.
  const path = realpathSync(givenPath);
  const modified = statSync(path).mtimeMs;
  const stored = await readWhole(path);
  if (!isSqlite(stored)) throw new UnreadableFile('The file is not a SQLite database.');
  if (stored.length < HEADER) throw new UnreadableFile('The SQLite file is cut short. Copy it again.');
  await refuseHotJournal(path);
  const database = await withWal(path, stored, notes);
  if (statSync(path).mtimeMs !== modified) {
    throw new UnreadableFile('The database changed while it was read. Stop goshort and try again.');
  }
  refuseTruncated(database);
  // The copy in memory has no log beside it.
  return database.fill(1, JOURNAL_MODE, JOURNAL_MODE + 2);
}
