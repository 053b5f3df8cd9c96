import { z } from 'zod';
import { type KindOf, OPTIONS, type OptionName } from './declaration.js';
import { KINDS } from './kinds.js';

type Clearable<S extends z.ZodType> = z.ZodOptional<z.ZodNullable<S>>;

function option<S extends z.ZodType>(schema: S, description: string): Clearable<S> {
  return schema.nullish().meta({ description });
}

/** Every option but the target, by its wire name. Null clears one. */
export const editableOptions = Object.fromEntries(
  OPTIONS.filter(({ name }) => name !== 'redirect').map(({ name, kind, help }) => [
    name,
    option(KINDS[kind].input, help),
  ]),
) as { [Name in Exclude<OptionName, 'redirect'>]: Clearable<(typeof KINDS)[KindOf<Name>]['input']> };

export const createSchema = z.strictObject({
  redirect: KINDS.url.input,
  short: option(z.string(), 'A custom code: 1 to 64 letters, digits, `-` or `_`.'),
  overwrite: option(z.boolean(), 'Replaces the link that has this `short`.'),
  reuse: option(z.boolean(), 'Answers with your live link of the same target and options, if there is one.'),
  ...editableOptions,
});

export const editSchema = z.strictObject({ redirect: KINDS.url.input.optional(), ...editableOptions });

export type CreateOptions = z.output<typeof createSchema>;
export type EditOptions = z.output<typeof editSchema>;
