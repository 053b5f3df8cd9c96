import { UnreadableFile } from '../source.js';

export interface Line {
  /** From 1. */
  readonly number: number;
  readonly text: string;
  /** False for a last line with no line end, which is how a file that was cut short ends. */
  readonly ended: boolean;
}

/** Several times the largest record that the service accepts. */
const MAX_LINE_LENGTH = 32 * 1024 * 1024;

/** Splits text at LF, CRLF and CR, in any mixture. */
export async function* splitLines(pieces: AsyncIterable<string>): AsyncGenerator<Line> {
  let number = 1;
  let open = '';
  let afterReturn = false;
  for await (const piece of pieces) {
    if (!piece) continue;
    const parts = (afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece).split(/\r\n?|\n/);
    afterReturn = piece.endsWith('\r');
    const rest = parts.pop() ?? '';
    for (const part of parts) {
      yield { number: number++, text: open + part, ended: true };
      open = '';
    }
    open += rest;
    if (open.length > MAX_LINE_LENGTH) throw new UnreadableFile(`Line ${number} is longer than 32 MiB.`);
  }
  if (open) yield { number, text: open, ended: false };
}

export function isBlank({ text }: Line): boolean {
  return !/\S/.test(text);
}
