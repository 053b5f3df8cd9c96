import { Argument, InvalidArgumentError } from 'commander';
import { decodePath } from '../../functions/shared/escapes.js';

const UNIT_SECONDS: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

export function parseCount(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(text);
}

export function parseDuration(text: string): number {
  const [, amount, unit = ''] = /^([1-9]\d{0,9})([smhdw]?)$/.exec(text) ?? [];
  if (!amount) throw new InvalidArgumentError('It must be a number of seconds, or like 90m, 12h, 7d or 2w.');
  return Number(amount) * (UNIT_SECONDS[unit] ?? 1);
}

/** A code as it is, or the last part of a short URL's path. The scheme may be left out, and a preview's + left on. */
export function parseCode(text: string): string {
  const path = text.trim().replace(/[?#].*/s, '');
  const parts = path.replace(/^https?:\/\/[^/]*/i, '').split('/');
  const code = decodePath(parts.findLast(Boolean) ?? '').replace(/\+$/, '');
  if (!code) throw new InvalidArgumentError('It must be a code or a short URL.');
  return code;
}

export function codeArgument(): Argument {
  return new Argument('<code>', "the link's code, or its short URL").argParser(parseCode);
}
