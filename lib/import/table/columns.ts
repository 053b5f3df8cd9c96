import type { FormatName } from '../source.js';

/** Each field's headers, best first, in the form that `headerName` gives. */
const ALIASES = {
  target: [
    ...['redirect', 'longurl', 'destinationurl', 'originalurl', 'originurl', 'targeturl', 'redirecturl'],
    ...['destination', 'target', 'longlink', 'originallink', 'url', 'link'],
  ],
  code: ['short', 'shortcode', 'code', 'slug', 'slashtag', 'alias', 'backhalf', 'originalpath'],
  shortLink: ['shorturl', 'shortlink', 'bitlink', 'link'],
  customLinks: ['customlink', 'customlinks', 'custombitlink', 'custombitlinks'],
  domain: ['domain'],
  title: ['title', 'description'],
  tags: ['tags', 'tag', 'keywords', 'labels'],
  visits: [
    ...['visits', 'clicks', 'hits', 'engagements', 'totalvisits', 'totalclicks', 'totalengagements'],
    ...['visitcount', 'visitscount', 'clickcount', 'counter', 'count', 'total'],
  ],
  createdAt: ['createdat', 'datecreated', 'created', 'createddate', 'creationdate', 'createdon', 'timestamp', 'date'],
  updatedAt: ['updatedat', 'updated'],
  activeFrom: ['activefrom', 'validsince'],
  expiresAt: ['expiresat', 'expireson', 'expireon', 'expires', 'expiry', 'expirationdate', 'validuntil'],
  ttl: ['ttl'],
  expiredUrl: ['expiredurl', 'urlexpired'],
  maxVisits: ['maxvisits', 'maxrequests', 'clickslimit'],
  spentVisits: ['spentvisits'],
  exhaustedUrl: ['exhaustedurl', 'urlexhausted'],
  status: ['status'],
  deleted: ['deleted', 'isdeleted'],
  mode: ['mode'],
  confirm: ['confirm'],
  forwardQuery: ['forwardquery'],
  owner: ['owner'],
} satisfies Record<string, string[]>;

/** Headers that often mean something else, so they give the code only when no other column does. */
const LOOSE_CODE_ALIASES = ['keyword', 'source', 'address', 'key', 'path', 'url', 'id'];

export type Field = keyof typeof ALIASES;

/** The index of each field's cell. */
export type Columns = Partial<Record<Field, number>>;

/** In another system's file these words mean other things, and an owner is no key's name. */
const OWN_FIELDS: readonly Field[] = ['mode', 'confirm', 'owner'];

/** Headers that tell a format. The first format that has all of one set wins. */
const SIGNATURES: readonly [FormatName, ...string[]][] = [
  ['shortstack-csv', 'short', 'redirect', 'spentvisits'],
  ['distill-backup', 'url', 'counter', 'maxrequests'],
  ['distill', 'url', 'maxrequests'],
  ['distill', 'url', 'id', 'ttl'],
  ['distill', 'url', 'expireon'],
  ['shlink', 'longurl', 'shortcode'],
  ['shlink', 'longurl', 'shorturl'],
  ['dub', 'shortlink', 'destinationurl'],
  ['bitly', 'link', 'destinationurl'],
  ['bitly', 'link', 'longurl'],
  ['shortio', 'originalurl', 'shorturl'],
  ['yourls', 'source', 'target'],
  ['yourls', 'keyword', 'url'],
];

/** A header without its case, spaces and punctuation, and without a `(UTC)`, which is how dates are read anyway. */
export function headerName(cell: string): string {
  return cell.toLowerCase().replace(/\(utc\)|[^\p{L}\p{N}]/gu, '');
}

export function formatOfHeader(header: readonly string[]): FormatName {
  const names = header.map(headerName).filter(Boolean);
  if (names.toSorted().join() === 'id,url') return 'distill';
  return SIGNATURES.find(([, ...needed]) => needed.every((name) => names.includes(name)))?.[0] ?? 'csv';
}

export function columnsOfHeader(header: readonly string[], format: FormatName): Columns {
  const free = header.map(headerName);
  const columns: Columns = {};
  const claim = (field: Field, aliases: readonly string[]): void => {
    const alias = aliases.find((name) => free.includes(name));
    if (alias === undefined) return;
    const index = free.indexOf(alias);
    columns[field] = index;
    free[index] = '';
  };
  for (const field of Object.keys(ALIASES) as Field[]) {
    if (format === 'shortstack-csv' || !OWN_FIELDS.includes(field)) claim(field, ALIASES[field]);
  }
  if (columns.code === undefined && columns.shortLink === undefined) claim('code', LOOSE_CODE_ALIASES);
  return columns;
}
