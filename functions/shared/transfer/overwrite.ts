import { isDeepStrictEqual } from 'node:util';
import { OPTIONS } from '../links/declaration.js';
import type { Link, LinkOptions } from '../links/link.js';
import { latestMonth } from '../statistics/months.js';
import type { Store } from '../store/store.js';
import { BEFORE_ALL_VISITS, visitsAfter } from '../visits/read.js';
import { decidesPassword } from './passwords.js';
import type { Prepared } from './prepare.js';

/** What a record's counts do to a link that exists. */
export type CountsPlan =
  /** They were made elsewhere. They replace what earlier imports brought, and visits counted here stay on top. */
  | { readonly kind: 'replace' }
  /** They may hold the very visits that are counted here, so only what they have beyond those is added. */
  | { readonly kind: 'top up'; readonly by: number };

const NOTHING_TO_ADD: CountsPlan = { kind: 'top up', by: 0 };

/** Without a refresh, since a dry run must write nothing. */
async function totalHere(store: Store, link: Link): Promise<number> {
  const month = await latestMonth(store, link.code);
  let total = (link.opening?.total ?? 0) + (month?.runningTotal ?? 0);
  for await (const run of visitsAfter(store, link, month?.watermark ?? BEFORE_ALL_VISITS)) total += run.length;
  return total;
}

/** Decides so that no visit is counted twice, and none that is counted here is lost. */
export async function planCounts(store: Store, link: Link, { record, fields }: Prepared): Promise<CountsPlan> {
  const { origin, exported } = record;
  if (!fields.opening || origin === link.creation || fields.importId === link.importId) return NOTHING_TO_ADD;
  if (origin !== undefined && origin === link.origin) return { kind: 'replace' };

  // A CSV of ours does not say where it was made, and a backup from elsewhere can hold a link that began here.
  const related = origin === undefined ? exported : link.createdAt === fields.createdAt;
  if (!related && (link.opening || origin !== undefined)) return { kind: 'replace' };
  const here = await totalHere(store, link);
  // What is left could be our own CSV with columns cut away, unless it has more visits than there are here.
  if (related ? here === 0 && fields.opening.total > 0 : fields.opening.total > here) return { kind: 'replace' };
  return { kind: 'top up', by: Math.max(0, fields.opening.total - here) };
}

/** A spent visit is never given back, whatever the file says. */
function countsAfter(link: Link, { fields }: Prepared, plan: CountsPlan): Partial<Link> {
  const spentHere = plan.kind === 'replace' && link.opening ? link.spent - (link.opening.spent ?? 0) : 0;
  const spent = Math.max(link.spent, fields.spent + spentHere);
  const spending = spent > link.spent && { spent };
  if (plan.kind === 'replace') {
    return {
      ...spending,
      origin: fields.origin,
      opening: fields.opening && { ...fields.opening, spent: spent - spentHere },
    };
  }
  if (plan.by === 0 && !spending) return {};
  const { total = 0, spent: brought = 0 } = link.opening ?? {};
  return { ...spending, opening: { ...link.opening, total: total + plan.by, spent: brought + spent - link.spent } };
}

/** The record's options, with what a CSV cannot tell filled in from the link. */
function optionsOver(link: Link, { options, record }: Prepared): LinkOptions {
  const sameExpiry = link.expiresAt === options.expiresAt;
  return {
    ...options,
    ttl: sameExpiry ? (link.ttl ?? options.ttl) : options.ttl,
    passwordHash: decidesPassword(record) ? options.passwordHash : link.passwordHash,
  };
}

/** The options are the record's. The owner, the date and the counts stay unless it names them. */
export function overwriteWith(link: Link, prepared: Prepared, plan: CountsPlan): Partial<Link> {
  const { owner, createdAt, spent, opening, origin, ...fields } = prepared.fields;
  const { record } = prepared;
  const options = optionsOver(link, prepared);
  const asAsked = (record.owner !== undefined || owner === link.owner) && options.passwordHash === fields.passwordHash;
  return {
    ...fields,
    ...options,
    owner: record.owner ?? link.owner,
    createdAt: record.created_at ?? link.createdAt,
    fingerprint: asAsked ? fields.fingerprint : undefined,
    ...countsAfter(link, prepared, plan),
  };
}

export function hasSameOptions(link: Link, prepared: Prepared): boolean {
  const { record } = prepared;
  const options = optionsOver(link, prepared);
  // The expiry is what counts: a link may have been stored without the ttl that gave it.
  const names = OPTIONS.map(({ stored }) => stored).filter((name) => name !== 'ttl');
  return (
    names.every((name) => isDeepStrictEqual(link[name], options[name])) &&
    link.deletedAt === record.deleted_at &&
    link.owner === (record.owner ?? link.owner)
  );
}

export function addsNoCounts(link: Link, prepared: Prepared, plan: CountsPlan): boolean {
  return Object.keys(countsAfter(link, prepared, plan)).length === 0;
}
