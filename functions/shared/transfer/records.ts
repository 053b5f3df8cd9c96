import { z } from 'zod';
import { hostRulesSchema } from '../hosts/schema.js';
import { LIMITS } from '../limits.js';
import { editableOptions } from '../links/options.js';
import { HASH_FORM } from '../links/password.js';
import { calendarDay, instant, plainText } from '../schema.js';
import { countSchema as count, countsSchema as counts } from '../statistics/schema.js';

const days = z.record(calendarDay, counts);
const digestText = z.string().regex(/^[\w-]{1,64}$/, 'must be 1 to 64 letters, digits, - or _');

export const linkRecordSchema = z.strictObject({
  type: z.literal('link'),
  short: z.string().optional().meta({ description: 'Without it the code is derived from the rest of the record.' }),
  ...editableOptions,
  redirect: z.string(),
  password_hash: z.string().regex(HASH_FORM, 'must be a hash from a shortstack backup').optional(),
  has_password: z.boolean().optional().meta({ description: 'The link is not to be saved without a password.' }),
  owner: plainText(LIMITS.codeLength).min(1, 'must not be empty').optional(),
  created_at: instant.optional(),
  updated_at: instant.optional(),
  deleted_at: instant.optional(),
  spent_visits: count.optional().meta({ description: 'How much of `max_visits` is used.' }),
  visits: count.optional().meta({ description: 'The opening total, when there are no `statistics` to give it.' }),
  statistics: z
    .strictObject({ undated: counts.optional(), days: days.default({}) })
    .optional()
    .meta({ description: 'Visits by day, and those without a date. Their sum is the opening total.' }),
  history: digestText.optional().meta({ description: 'Names the `history` records that hold more of its days.' }),
  fingerprint: digestText.optional().meta({ description: 'Keeps an exported link reusable.' }),
  origin: digestText.optional().meta({ description: "Tells the exporting service's copy of the link from others." }),
  generated: z.boolean().optional().meta({ description: 'The code was not chosen by anyone.' }),
  exported: z.boolean().optional().meta({ description: 'The record comes from a shortstack export.' }),
});

/** Whole months of a link whose statistics are too long for one record. It comes before its link. */
const historyRecordSchema = z.strictObject({
  type: z.literal('history'),
  short: z.string(),
  history: digestText,
  days,
});

const hostRecordSchema = hostRulesSchema.extend({ type: z.literal('host'), host: z.string() });

/** One line of a backup, and one entry of an import or export call. */
export const recordSchema = z.discriminatedUnion('type', [linkRecordSchema, historyRecordSchema, hostRecordSchema], {
  error: 'must be an object whose type is link, history or host',
});

export type TransferRecord = z.input<typeof recordSchema>;
export type LinkRecord = z.input<typeof linkRecordSchema>;
export type ParsedRecord = z.output<typeof recordSchema>;

export const importOutcomeSchema = z.object({
  status: z.enum(['imported', 'overwritten', 'unchanged', 'exists', 'failed', 'postponed']).meta({
    description:
      '`unchanged`: it is here already. `exists`: something else has its name. `postponed`: time ran out or the store was busy, so send it again.',
  }),
  name: z.string().optional().meta({ description: 'The code or host.' }),
  error: z.string().optional(),
});

export type ImportOutcome = z.output<typeof importOutcomeSchema>;
