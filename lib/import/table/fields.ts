import { OPTIONS, type OptionName } from '../../../functions/shared/links/declaration.js';

/** Columns that say whether the old system served a link. */
const GATES = ['deleted', 'banned', 'disabled', 'expired', 'enabled', 'has_password', 'pattern'] as const;

const FACTS = [
  ...['target', 'code', 'short_url', 'custom_links', 'domain'],
  ...['visits', 'spent_visits', 'created_at', 'updated_at', 'owner'],
] as const satisfies string[];

/** What a column can be. Every option of a link is one, under its wire name. */
export type Field = (typeof FACTS)[number] | (typeof GATES)[number] | Exclude<OptionName, 'redirect'>;

export const OPTION_FIELDS = OPTIONS.flatMap(({ name, kind }) => (name === 'redirect' ? [] : { name, kind }));

export const FIELDS: readonly Field[] = [...FACTS, ...OPTION_FIELDS.map(({ name }) => name), ...GATES];

/** A table may have several columns of each of these. */
export const REPEATABLE: readonly Field[] = [...GATES, 'status'];

/** What each column is, by its index. */
export type Fields = readonly (Field | undefined)[];
