/** A comment, a code fence, a rule or Excel's `sep=` line: something that nobody meant as a link. */
export function isRemark(text: string): boolean {
  return /^\s*(?:#|```|sep=.?\s*$|[-=:\s]+$)/i.test(text);
}

/** Whether text above the first link is a title, rather than a link that was typed wrong. */
export function isTitle(text: string): boolean {
  return /\s/.test(text.trim()) || !/[./:]/.test(text);
}
