import type { Caller } from '../environment.js';
import { InvalidInput } from '../errors.js';
import { fitting, REPLY_ROOM } from '../reply-size.js';
import { compareKeys, mergeSorted } from '../store/merge.js';
import type { Store } from '../store/store.js';
import { LINK_KEY_PREFIX } from '../store/tables.js';
import { type Link, mayManage } from './link.js';
import { getLinks, LIST_LANES, laneKey } from './table.js';

/** One request reads about this many index entries at most, however few of them match. */
const EXAMINED_PER_REQUEST = 4000;

export interface ListQuery {
  readonly limit: number;
  readonly cursor?: string;
  readonly tag?: string;
  readonly text?: string;
  readonly includeDeleted?: boolean;
}

export interface LinkPage {
  readonly links: Link[];
  readonly cursor: string | null;
}

type Searchable = Pick<Link, 'target' | 'title' | 'tags' | 'deletedAt'>;
type Entry = Searchable & { pk: string; position: string };

function matcher({ tag, text, includeDeleted }: ListQuery): (code: string, link: Searchable) => boolean {
  const wanted = text?.toLowerCase();
  return (code, { target, title = '', tags, deletedAt }) =>
    (includeDeleted || deletedAt === undefined) &&
    (tag === undefined || (tags ?? []).includes(tag)) &&
    (wanted === undefined || [code, target, title].some((field) => field.toLowerCase().includes(wanted)));
}

function positionOf(cursor: string | undefined): string {
  if (cursor === undefined) return '~';
  const position = Buffer.from(cursor, 'base64url').toString();
  if (!/^\d{4}-[\d:.TZ-]{19}#.{1,64}$/u.test(position)) throw new InvalidInput('cursor', 'is not one that a list gave');
  return position;
}

function entriesBefore(store: Store, caller: Caller, position: string, limit: number): AsyncGenerator<Entry[]> {
  const owner = caller.role === 'admin' ? undefined : caller.name;
  return mergeSorted<Entry>({
    partitions: Array.from({ length: LIST_LANES }, (_, lane) => laneKey(lane, owner)),
    compare: (a, b) => compareKeys(b.position, a.position),
    read: (lane, after, round) =>
      store.query('redirects', {
        IndexName: owner === undefined ? 'byLane' : 'byOwner',
        KeyConditionExpression: '#lane = :lane AND #position < :position',
        ExpressionAttributeNames: { '#lane': owner === undefined ? 'lane' : 'ownerLane', '#position': 'position' },
        ExpressionAttributeValues: { ':lane': lane, ':position': position },
        ScanIndexForward: false,
        ExclusiveStartKey: after,
        // A lane's share of the page with room for bad luck; larger reads only once a filter has needed them.
        Limit: Math.min(250, Math.ceil(limit / LIST_LANES + 6) * 4 ** Math.min(round, 4)),
      }),
  });
}

/** The caller's links, newest first. */
export async function listLinks(store: Store, caller: Caller, query: ListQuery): Promise<LinkPage> {
  const matches = matcher(query);
  const positions = new Map<string, string>();
  let examined = 0;
  let last: string | undefined;
  let more = false;
  search: for await (const run of entriesBefore(store, caller, positionOf(query.cursor), query.limit)) {
    for (const entry of run) {
      const code = entry.pk.slice(LINK_KEY_PREFIX.length);
      const wanted = matches(code, entry);
      more = (wanted && positions.size === query.limit) || examined++ >= EXAMINED_PER_REQUEST;
      if (more) break search;
      if (wanted) positions.set(code, entry.position);
      last = entry.position;
    }
  }

  // The index lags behind the table, so what is shown is read from the table and tested again.
  const current = await getLinks(store, [...positions.keys()]);
  const found = [...positions.keys()]
    .flatMap((code) => current.get(code) ?? [])
    .filter((link) => mayManage(caller, link) && matches(link.code, link));
  // A third of the room, since replies show more of a link than is stored.
  const links = fitting(found, REPLY_ROOM / 3);
  const resume = links.length < found.length ? positions.get(links.at(-1)?.code ?? '') : more && last;
  return { links, cursor: resume ? Buffer.from(resume).toString('base64url') : null };
}
