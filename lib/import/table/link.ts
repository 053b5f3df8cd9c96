import type { LinkRecord } from '../../../functions/shared/transfer/records.js';
import type { FormatName } from '../source.js';
import { fitTags, fitTitle, splitTags } from '../values/labels.js';
import { splitShortLink } from '../values/url.js';
import type { Fields } from './fields.js';

type Note = (note: string) => void;

/** A tag may hold the separator that its own system does not use. */
const TAG_SEPARATORS: Partial<Record<FormatName, string[]>> = { dub: [','], 'shortstack-csv': ['|'] };

function isDistill(format: FormatName): boolean {
  return format === 'distill' || format === 'distill-backup';
}

/** A spreadsheet turns the codes `007`, `12e4` and `-sale` into `7`, `1.20E+05` and `#NAME?`, but leaves URLs alone. */
function codeField(fields: Fields): 'code' | 'shortLink' {
  const code = fields.text('code');
  const mayBeAltered = /^(?:\d[\d.,]*(?:E[+-]\d+)?$|#)/.test(code);
  return !code || (mayBeAltered && /^[\w-]+$/.test(splitShortLink(fields.text('shortLink')).code))
    ? 'shortLink'
    : 'code';
}

/** The link's own code first, then Bitly's custom ones. */
function codesOf(fields: Fields): string[] {
  const field = codeField(fields);
  const own = fields.text(field);
  const { code } = splitShortLink(own);
  if (own && (!code || (field === 'shortLink' && /^[^/.]+\.[^/]+$/.test(own)))) {
    fields.refuse(field, "has no code. The rootUrl setting says where a domain's root goes");
  }
  const custom = splitTags(fields.value('customLinks') ?? '', [',', '|', ';', '\n', ' ']);
  return [...new Set([code, ...custom.map((link) => splitShortLink(link.trim()).code)])].filter(Boolean);
}

function statusOf(fields: Fields, format: FormatName): LinkRecord['status'] {
  // Other systems use this column for words such as `Active`.
  const isNumber = format === 'shortstack-csv' || /^3\d\d\b/.test(fields.text('status'));
  const status = isNumber ? (fields.count('status') as LinkRecord['status']) : undefined;
  return status ?? (isDistill(format) ? 302 : undefined);
}

function countsOf(fields: Fields, format: FormatName, note: Note): Partial<LinkRecord> {
  const limit = fields.count('maxVisits') || undefined;
  const visits = fields.count('visits');
  if ((['visits', 'maxVisits'] as const).some((field) => fields.text(field) && !fields.value(field))) {
    note('Counts and limits such as "n/a" were read as empty');
  }
  const served = limit && visits ? Math.min(visits, limit) : undefined;
  const overcounted = isDistill(format) && served !== undefined && served !== visits;
  if (overcounted) note('Distill also counts the requests that it refuses, so totals were lowered to their limits');
  return {
    max_visits: limit,
    spent_visits: fields.has('spentVisits') ? fields.count('spentVisits') : served,
    visits: overcounted ? served : visits,
  };
}

function withoutUnset(record: LinkRecord): LinkRecord {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as LinkRecord;
}

/** One record for each code of a row. The first has the row's visits, so that they are counted once. */
export function linkRecords(fields: Fields, format: FormatName, note: Note): LinkRecord[] {
  const exported = format === 'shortstack-csv';
  // Our own labels come back to the letter, unless someone has put spaces around the cells.
  const exact = exported && fields.written('target') === fields.text('target');
  const [short, ...otherCodes] = codesOf(fields);
  const link: LinkRecord = {
    type: 'link',
    short,
    redirect: fields.text('target'),
    title: fitTitle(exact ? fields.written('title') : fields.text('title'), exact, note),
    tags: fitTags(splitTags(fields.text('tags'), TAG_SEPARATORS[format] ?? ['|', ',']), exact, note),
    status: statusOf(fields, format),
    mode: fields.value('mode')?.toLowerCase() as LinkRecord['mode'],
    confirm: fields.flag('confirm'),
    forward_query: fields.flag('forwardQuery'),
    owner: fields.text('owner') || undefined,
    created_at: fields.date('createdAt'),
    updated_at: fields.date('updatedAt'),
    active_from: fields.date('activeFrom'),
    expires_at: fields.date('expiresAt'),
    ttl: fields.count('ttl') || undefined,
    expired_url: fields.value('expiredUrl'),
    exhausted_url: fields.value('exhaustedUrl'),
    ...countsOf(fields, format, note),
    exported: exported || undefined,
  };
  return [link, ...otherCodes.map((code) => ({ ...link, short: code, visits: undefined }))].map(withoutUnset);
}
