import { isUtf8 } from 'node:buffer';
import { isCount, parseObject } from '../json.js';
import type { Notes } from '../notes.js';
import { type Row, type Source, UnreadableFile } from '../source.js';
import { type Entry, openBucket } from './bolt-file.js';
import { cleanTarget, whereOf } from './link.js';

function rowOf({ key, value }: Entry, notes: Notes): Row {
  const short = key.toString();
  const where = whereOf(short);
  const { redirect, count = 0 } = (isUtf8(value) && parseObject(value.toString())) || {};
  if (typeof redirect !== 'string') return { where, error: 'its value is not the JSON of a link' };
  if (!isCount(count)) return { where, error: 'its count is not a whole number of 0 or more' };
  const target = cleanTarget(redirect);
  if (target !== redirect) notes.addAt(where, 'Stray characters were removed from targets');
  return { where, record: { type: 'link', short, redirect: target, visits: count } };
}

/** Reads the BoltDB file of goshort's early versions. */
export function readBolt(bytes: Buffer, notes: Notes): Source {
  const bucket = openBucket(bytes, 'goshort', notes);
  if (!bucket) throw new UnreadableFile('The BoltDB file has no bucket named goshort.');
  // Counting also finds a damaged page before anything is imported.
  let total = 0;
  for (const _ of bucket()) total += 1;
  notes.add("Totals are as stored. goshort starts a link's count at 1, so each is one more than its clicks.");
  let done = 0;

  async function* rows(entries: Iterable<Entry>): AsyncGenerator<Row> {
    for (const entry of entries) {
      done += 1;
      yield rowOf(entry, notes);
    }
  }

  return {
    format: 'goshort-bolt',
    notes: notes.list,
    rows: rows(bucket()),
    progress: () => (total ? done / total : 1),
  };
}
