import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBolt } from '../../../lib/import/goshort/bolt.js';
import { UnreadableFile } from '../../../lib/import/index.js';
import { Notes } from '../../../lib/import/notes.js';
import { fixture, read, refusalOf, save } from './reading.js';

const PAGE = 4096;
/** In the fixture: the page that lists the buckets, and the number of pages in use. */
const ROOT = 14;
const PAGES = 19;

const expected: { id: string; redirect: string; total: number }[] = JSON.parse(
  fixture('goshort.db.expected.json').toString(),
);

function leaf(entries: [key: string, value: Buffer][], flags: number): Buffer {
  const head = Buffer.alloc(16 + entries.length * 16);
  head.writeUInt16LE(2, 8);
  head.writeUInt16LE(entries.length, 10);
  let place = head.length;
  entries.forEach(([key, value], index) => {
    const offset = 16 + index * 16;
    for (const [field, number] of [flags, place - offset, key.length, value.length].entries()) {
      head.writeUInt32LE(number, offset + field * 4);
    }
    place += key.length + value.length;
  });
  return Buffer.concat([head, ...entries.flatMap(([key, value]) => [Buffer.from(key), value])]);
}

/** The fixture with its bucket replaced by a small one, which BoltDB keeps inside the root page. */
function withInlineBucket(values: Record<string, unknown>, name = 'goshort'): Buffer {
  const entries = Object.entries(values).map(([key, value]): [string, Buffer] => [
    key,
    Buffer.from(JSON.stringify(value)),
  ]);
  const bytes = fixture('goshort.db');
  leaf([[name, Buffer.concat([Buffer.alloc(16), leaf(entries, 0)])]], 1).copy(bytes, ROOT * PAGE + 8, 8);
  return bytes;
}

test('gives the live links with their totals as stored, and none from freed pages', async () => {
  const { format, links, errors } = await read(fixture('goshort.db'));
  expect([format, errors]).toEqual(['goshort-bolt', []]);
  expect(links.map(({ short, redirect, visits }) => ({ id: short, redirect, total: visits }))).toEqual(
    expected.toSorted((a, b) => (a.id < b.id ? -1 : 1)),
  );
});

test('cleans up targets, and reports values that are no link', async () => {
  const { links, errors } = await read(
    withInlineBucket({
      a: { redirect: '\ufeff Read this: https://example.org/\u200ba\r\n', count: 3 },
      b: { redirect: 'HTTP://example.org/?to=http://example.com', count: 1 },
      c: { redirect: 'ftp://example.org/?to=http://example.com' },
      d: 'text',
      e: { redirect: 'https://example.org', count: -1 },
    }),
  );
  expect(links.map(({ redirect, visits }) => [redirect, visits])).toEqual([
    ['https://example.org/a', 3],
    ['HTTP://example.org/?to=http://example.com', 1],
    ['ftp://example.org/?to=http://example.com', 0],
  ]);
  expect(errors).toEqual([
    'id d: its value is not the JSON of a link',
    'id e: its count is not a whole number of 0 or more',
  ]);
});

test("an empty bucket has no rows, and another program's file is refused", async () => {
  expect((await read(withInlineBucket({}))).links).toEqual([]);
  expect(await refusalOf(save(withInlineBucket({}, 'other')))).toMatch(/no bucket named goshort/);
  expect(await refusalOf(save('url\n'), { format: 'goshort-bolt' })).toMatch(/not a BoltDB/);
});

test('one damaged header page leaves the other, with a note', async () => {
  const { links, notes } = await read(fixture('goshort.db').fill(0, 0, PAGE));
  expect(links.length).toBeGreaterThan(190);
  expect(notes[0]).toMatch(/last write may be missing/);
  const both = fixture('goshort.db')
    .fill(9, 40, 41)
    .fill(9, PAGE + 40, PAGE + 41);
  expect(await refusalOf(save(both))).toMatch(/neither of its two header pages/);
});

test('a file that is cut short is refused', async () => {
  for (let length = 100; length < PAGES * PAGE; length += 3001) {
    expect(await refusalOf(save(fixture('goshort.db').subarray(0, length)))).toMatch(/cut short/);
  }
});

test('a page that points at itself is refused', async () => {
  const bytes = fixture('goshort.db');
  const branch = bytes.readBigUInt64LE(bytes.indexOf('goshort', ROOT * PAGE) + 'goshort'.length);
  bytes.writeBigUInt64LE(branch, Number(branch) * PAGE + 24);
  expect(await refusalOf(save(bytes))).toMatch(/used twice/);
});

test('random damage gives rows or a refusal, and never a crash or a hang', async () => {
  const original = fixture('goshort.db');
  // Most of a page is text, so the damage is aimed at the headers and offsets near its start.
  const offset = fc.oneof(fc.nat(15), fc.nat(160), fc.nat(PAGE - 1));
  const edits = fc.array(fc.tuple(fc.nat(PAGES - 1), offset, fc.oneof(fc.nat(PAGES), fc.nat(255))), { minLength: 1 });
  const outcomes = { read: 0, refused: 0 };
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = Buffer.from(original);
    for (const [page, place, byte] of changes) bytes[page * PAGE + place] = byte;
    try {
      const places: string[] = [];
      for await (const { where } of readBolt(bytes, new Notes()).rows) places.push(where);
      expect(new Set(places).size).toBe(places.length);
      outcomes.read += 1;
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      outcomes.refused += 1;
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 3000 });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(300);
});
