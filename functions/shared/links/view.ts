import { z } from 'zod';
import { isoOrNull, isoTime } from '../time/instant.js';
import { type KindOf, type LinkOption, type LinkOptions, OPTIONS, type OptionName } from './declaration.js';
import { type KINDS, kindNamed, timeText } from './kinds.js';
import { LINK_STATES, type Link, stateOf } from './link.js';

/** A `ttl` is not among them: it shows as the time that it gave. */
const SHOWN = OPTIONS.filter(({ name }) => name !== 'ttl');

type OptionSchemas = { [Name in Exclude<OptionName, 'ttl'>]: (typeof KINDS)[KindOf<Name>]['view'] };

const optionSchemas = Object.fromEntries(SHOWN.map(({ name, kind }) => [name, kindNamed(kind).view])) as OptionSchemas;

export const linkViewSchema = z.object({
  short: z.string(),
  short_url: z.string(),
  state: z.enum(LINK_STATES),
  total: z.int(),
  ...optionSchemas,
  redirect: z.string(),
  owner: z.string(),
  spent_visits: z.int(),
  created_at: timeText,
  updated_at: timeText,
  deleted_at: timeText.nullable(),
});

export type LinkView = z.output<typeof linkViewSchema>;

function shownValue(options: LinkOptions, { kind, stored }: LinkOption): unknown {
  return kindNamed(kind).show(options[stored]);
}

/** What is stored of a link, by its wire names. */
function linkFields(link: Link): Omit<LinkView, 'short_url' | 'state' | 'total'> {
  const options = Object.fromEntries(SHOWN.map((option) => [option.name, shownValue(link, option)]));
  return {
    short: link.code,
    ...(options as Pick<LinkView, keyof OptionSchemas>),
    owner: link.owner,
    spent_visits: link.spent,
    created_at: isoTime(link.createdAt),
    updated_at: isoTime(link.updatedAt),
    deleted_at: isoOrNull(link.deletedAt),
  };
}

/** All that a restore needs of a link. */
export function backupFields(link: Link): Record<string, unknown> {
  const fields = { ...linkFields(link), ttl: link.ttl ?? null };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null));
}

export function linkView(link: Link, shortUrl: string, total: number, now: number): LinkView {
  const { short, ...fields } = linkFields(link);
  return { short, short_url: shortUrl, state: stateOf(link, now), total, ...fields };
}
