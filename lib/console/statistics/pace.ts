const FASTEST_MS = 5000;
const SLOWEST_MS = 60_000;
const UNATTENDED_MS = 15 * 60_000;

/**
 * How long to wait before asking again, or undefined to stop. Every call costs money, so it slows down while the
 * answers stay the same, and stops once nobody has touched the page for a while.
 */
export function nextDelay(unchangedAnswers: number, unattendedMs: number): number | undefined {
  if (unattendedMs >= UNATTENDED_MS) return undefined;
  return Math.min(FASTEST_MS * 1.5 ** unchangedAnswers, SLOWEST_MS);
}
