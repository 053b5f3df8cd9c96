import { quoted } from '../source.js';

/** Early goshort stored whatever was pasted. This mends the same faults as its own migration does. */
export function cleanTarget(stored: string): string {
  const target = stored.replace(/[\p{Cc}\u200b\ufeff]/gu, '').trim();
  // A URL of another scheme may carry a web address in its query, which is not where it leads.
  if (/^(?:ftps?|mailto):/i.test(target)) return target;
  return target.slice(Math.max(0, target.search(/https?:\/\//i)));
}

export function whereOf(code: string): string {
  return `id ${/^[\w-]{1,64}$/.test(code) ? code : quoted(code)}`;
}
