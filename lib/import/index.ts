import { isBackup, readBackup } from './backup.js';
import { readStart, readWhole } from './file.js';
import { readBolt } from './goshort/bolt.js';
import { isBolt } from './goshort/bolt-file.js';
import { readSqlite } from './goshort/sqlite.js';
import { isSqlite } from './goshort/sqlite-file.js';
import { isWal } from './goshort/wal.js';
import { Notes } from './notes.js';
import { isJson, readRedirector } from './redirector.js';
import { quoted, type ReadOptions, type Source, UnreadableFile } from './source.js';
import { layoutOf } from './table/layout.js';
import { readTable } from './table/read.js';
import { openText, type TextFile } from './text/text-file.js';
import { isUrlList, readUrlList } from './url-list.js';

export { FORMAT_NAMES, type FormatName, type ReadOptions, type Row, type Source, UnreadableFile } from './source.js';

/** Reaches BoltDB's second header page at its largest page size. */
const START_BYTES = 65_536 + 64;

async function readText(file: TextFile, { format, timezone, dateOrder }: ReadOptions, notes: Notes): Promise<Source> {
  const { sample } = file;
  if (format ? format === 'backup' : isBackup(sample)) return readBackup(file, timezone, notes);
  if (format ? format === 'redirector' : isJson(sample)) return readRedirector(file, notes);
  if (format === 'urls') return readUrlList(file, notes);
  const layout = layoutOf(sample, format, notes);
  if (layout) return readTable(file, layout, dateOrder, notes);
  if (!format && isUrlList(sample)) return readUrlList(file, notes);
  throw new UnreadableFile(
    `The file is ${format ? `not in the format ${format}` : 'in no known format'}: it starts with ` +
      `${quoted(sample[0]?.text ?? '')}. A table needs a header that calls the column of targets url, long_url, ` +
      'destination or target, and a list needs whole URLs.',
  );
}

/** Opens a file of links or host rules. Its format is told from its content, never from its name. */
export async function openSource(path: string, options: ReadOptions): Promise<Source> {
  const { format } = options;
  const notes = new Notes();
  const start = await readStart(path, START_BYTES);
  if (format ? format === 'goshort-sqlite' : isSqlite(start)) return readSqlite(path, options.timezone, notes);
  if (isBolt(start) && (format ?? 'goshort-bolt') === 'goshort-bolt') return readBolt(await readWhole(path), notes);
  if (format === 'goshort-bolt') throw new UnreadableFile('The file is not a BoltDB database.');
  if (isWal(start))
    throw new UnreadableFile("The file is SQLite's log. Import the database beside it, which reads both.");
  return readText(await openText(path, options.encoding, notes), options, notes);
}
