import { UnreadableFile } from '../source.js';

/** The log's layout is in https://www.sqlite.org/fileformat2.html, under "The Write-Ahead Log". */
const HEADER = 32;
const FRAME_HEADER = 24;
const MAGIC = 0x377f0682;
const MAX_DATABASE_BYTES = 2 ** 31 - 1;

type Checksum = readonly [number, number];

export interface Replay {
  readonly database: Buffer;
  readonly transactions: number;
  /** The log goes on past its last commit, with a write that was unfinished or has been damaged. */
  readonly leftOver: boolean;
}

export function isWal(start: Buffer): boolean {
  return start.length >= 4 && (start.readUInt32BE(0) & ~1) === MAGIC;
}

function extend([first, second]: Checksum, bytes: Buffer, littleEndian: boolean): Checksum {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let offset = 0; offset < bytes.length; offset += 8) {
    first = (first + words.getUint32(offset, littleEndian) + second) >>> 0;
    second = (second + words.getUint32(offset + 4, littleEndian) + first) >>> 0;
  }
  return [first, second];
}

function isStoredAt(bytes: Buffer, offset: number, [first, second]: Checksum): boolean {
  return bytes.readUInt32BE(offset) === first && bytes.readUInt32BE(offset + 4) === second;
}

/** The database as SQLite would see it: with every committed page of its write-ahead log in place. */
export function replayWal(database: Buffer, pageSize: number, wal: Buffer, walName: string): Replay {
  const refuse = (problem: string): never => {
    throw new UnreadableFile(`${walName} ${problem}. Stop goshort and copy the database and that file again.`);
  };
  if (wal.length < HEADER || !isWal(wal)) refuse('is damaged');
  const littleEndian = wal.readUInt32BE(0) === MAGIC;
  let checksum = extend([0, 0], wal.subarray(0, 24), littleEndian);
  if (!isStoredAt(wal, 24, checksum)) refuse('is damaged');
  if (wal.readUInt32BE(8) !== pageSize) refuse('belongs to another database');

  const frameSize = FRAME_HEADER + pageSize;
  // SQLite reuses the file with new salts, so frames that have other salts are old ones.
  const isCurrent = (offset: number): boolean => wal.subarray(offset + 8, offset + 16).equals(wal.subarray(16, 24));
  let committedEnd = HEADER;
  let size = database.length;
  let transactions = 0;
  for (let offset = HEADER; offset + frameSize <= wal.length && isCurrent(offset); offset += frameSize) {
    const frame = wal.subarray(offset, offset + frameSize);
    checksum = extend(extend(checksum, frame.subarray(0, 8), littleEndian), frame.subarray(FRAME_HEADER), littleEndian);
    if (frame.readUInt32BE(0) === 0 || !isStoredAt(frame, 16, checksum)) break;
    const pagesAfterCommit = frame.readUInt32BE(4);
    if (pagesAfterCommit === 0) continue;
    committedEnd = offset + frameSize;
    size = pagesAfterCommit * pageSize;
    transactions += 1;
  }
  if (size > MAX_DATABASE_BYTES) refuse('makes the database larger than 2 GiB');

  const replayed = size <= database.length ? database.subarray(0, size) : Buffer.concat([database], size);
  for (let offset = HEADER; offset < committedEnd; offset += frameSize) {
    const place = (wal.readUInt32BE(offset) - 1) * pageSize;
    if (place < size) wal.copy(replayed, place, offset + FRAME_HEADER, offset + frameSize);
  }
  return { database: replayed, transactions, leftOver: isCurrent(committedEnd) };
}
