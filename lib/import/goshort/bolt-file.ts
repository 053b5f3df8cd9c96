import type { Notes } from '../notes.js';
import { UnreadableFile } from '../source.js';

const MAGIC = 0xed0cdaed;
const VERSION = 2;
const PAGE_SIZES = [4096, 8192, 16_384, 32_768, 65_536, 2048, 1024, 512];

/** A page starts with its number (8 bytes), kind (2), count of elements (2) and count of further pages (4). */
const PAGE_HEADER = 16;
const ELEMENT = 16;
const BRANCH = 1;
const LEAF = 2;
/** A bucket's value is its root page (8 bytes) and a sequence (8). Root 0 means that its one page follows. */
const BUCKET_HEADER = 16;
/** The fields of a meta page that its checksum covers. */
const META = 56;

export interface Entry {
  readonly key: Buffer;
  readonly value: Buffer;
  readonly isBucket: boolean;
}

interface Meta {
  readonly pageSize: number;
  readonly root: number;
  readonly pages: number;
  readonly transaction: bigint;
}

function damaged(problem: string): UnreadableFile {
  return new UnreadableFile(`The BoltDB file is damaged: ${problem}.`);
}

function hasMagic(bytes: Buffer, page: number): boolean {
  return bytes.length >= page + PAGE_HEADER + 4 && bytes.readUInt32LE(page + PAGE_HEADER) === MAGIC;
}

/** Either of the two meta pages shows it. */
export function isBolt(start: Buffer): boolean {
  return [0, ...PAGE_SIZES].some((page) => hasMagic(start, page));
}

function fnv1a(bytes: Buffer): bigint {
  return bytes.reduce((hash, byte) => BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n), 0xcbf29ce484222325n);
}

function metaAt(bytes: Buffer, page: number): Meta | undefined {
  const meta = bytes.subarray(page + PAGE_HEADER, page + PAGE_HEADER + META + 8);
  if (meta.length < META + 8 || !hasMagic(bytes, page) || meta.readUInt32LE(4) !== VERSION) return undefined;
  if (meta.readBigUInt64LE(META) !== fnv1a(meta.subarray(0, META))) return undefined;
  const pageSize = meta.readUInt32LE(8);
  if (pageSize < 512) return undefined;
  const [root, pages] = [Number(meta.readBigUInt64LE(16)), Number(meta.readBigUInt64LE(40))];
  return { pageSize, root, pages, transaction: meta.readBigUInt64LE(48) };
}

/** Writes alternate between two meta pages, and the later one that is intact describes the database. */
function currentMeta(bytes: Buffer, notes: Notes): Meta {
  const first = metaAt(bytes, 0);
  const second = (first ? [first.pageSize] : PAGE_SIZES).map((page) => metaAt(bytes, page)).find(Boolean);
  const meta = first && (!second || first.transaction > second.transaction) ? first : second;
  if (!meta) throw damaged('neither of its two header pages is intact');
  const size = meta.pages * meta.pageSize;
  if (bytes.length < size) {
    throw new UnreadableFile(`The BoltDB file is cut short: it has ${bytes.length} of ${size} bytes. Copy it again.`);
  }
  if (!first || !second) notes.add('One of the two header pages is damaged, so the very last write may be missing.');
  return meta;
}

function elementOffsets(page: Buffer): number[] {
  const count = page.readUInt16LE(10);
  if (PAGE_HEADER + count * ELEMENT > page.length) throw damaged('a page lists more entries than it can hold');
  return Array.from({ length: count }, (_, index) => PAGE_HEADER + index * ELEMENT);
}

function leafEntries(page: Buffer): Entry[] {
  if (page.length < PAGE_HEADER || page.readUInt16LE(8) !== LEAF) throw damaged('a page is of the wrong kind');
  const offsets = elementOffsets(page);
  let free = PAGE_HEADER + offsets.length * ELEMENT;
  return offsets.map((offset) => {
    const keyStart = offset + page.readUInt32LE(offset + 4);
    const valueStart = keyStart + page.readUInt32LE(offset + 8);
    const end = valueStart + page.readUInt32LE(offset + 12);
    if (keyStart < free || end > page.length) throw damaged('an entry lies outside its place in the page');
    free = end;
    const isBucket = (page.readUInt32LE(offset) & 1) === 1;
    return { key: page.subarray(keyStart, valueStart), value: page.subarray(valueStart, end), isBucket };
  });
}

/** The entries under a page, in order. No page is read twice, so the work is bounded by the size of the file. */
function* treeEntries(bytes: Buffer, { pageSize, pages }: Meta, root: number): Generator<Entry> {
  const seen = new Set<number>();
  const waiting = [root];
  let previous: Buffer | undefined;
  for (let number = waiting.pop(); number !== undefined; number = waiting.pop()) {
    if (number < 2 || number >= pages) throw damaged(`it refers to page ${number}, which holds no entries`);
    const start = number * pageSize;
    if (Number(bytes.readBigUInt64LE(start)) !== number) throw damaged(`page ${number} is overwritten`);
    const end = number + 1 + bytes.readUInt32LE(start + 12);
    if (end > pages) throw damaged(`page ${number} runs past the end`);
    for (let part = number; part < end; part++) {
      if (seen.has(part)) throw damaged(`page ${part} is used twice`);
      seen.add(part);
    }
    const page = bytes.subarray(start, end * pageSize);
    if (page.readUInt16LE(8) === BRANCH) {
      for (const offset of elementOffsets(page).reverse()) waiting.push(Number(page.readBigUInt64LE(offset + 8)));
      continue;
    }
    for (const entry of leafEntries(page)) {
      if (previous && previous.compare(entry.key) >= 0) throw damaged(`the keys of page ${number} are out of order`);
      previous = entry.key;
      yield entry;
    }
  }
}

/** Gives the entries of a top-level bucket each time it is called, or is undefined when there is no such bucket. */
export function openBucket(bytes: Buffer, name: string, notes: Notes): (() => Iterable<Entry>) | undefined {
  const meta = currentMeta(bytes, notes);
  const bucket = [...treeEntries(bytes, meta, meta.root)].find(({ key }) => key.toString() === name);
  if (!bucket) return undefined;
  if (!bucket.isBucket || bucket.value.length < BUCKET_HEADER) throw damaged(`${name} is not a bucket`);
  const root = Number(bucket.value.readBigUInt64LE(0));
  return () => (root === 0 ? leafEntries(bucket.value.subarray(BUCKET_HEADER)) : treeEntries(bytes, meta, root));
}
