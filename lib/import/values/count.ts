const PLAIN = /^(\d+)(?:[.,]0{1,2})?$/;
/** Groups of three, or the Indian twos. A count has no fraction, so `1.204` can only be 1204. */
const GROUPED = /^([1-9]\d{0,2}([,. '’])(?:\d{2,3}\2)*\d{3})(?:(?!\2)[.,]0+)?$/;
const EXPONENT = /^\d(?:[.,]\d+)?e\+?\d{1,2}$/i;

/** A whole number as spreadsheets in any locale write it, or undefined. */
export function parseCount(cell: string): number | undefined {
  const text = cell.normalize('NFKC').trim();
  const digits = (GROUPED.exec(text) ?? PLAIN.exec(text))?.[1]?.replace(/\D/g, '');
  const count = Number(digits ?? (EXPONENT.test(text) ? text.replace(',', '.') : Number.NaN));
  return Number.isSafeInteger(count) ? count : undefined;
}
