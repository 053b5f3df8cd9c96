export interface Token {
  /** A `text` is a string, a hexadecimal literal or a quoted name. A `bare` token is a word, a number or a sign. */
  readonly type: 'text' | 'bare';
  readonly value: string;
}

const ESCAPES: Record<string, string> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

/** Space, a comment, a hexadecimal literal, a name in brackets, the start of a quote or comment, a word, or a sign. */
const NEXT = /\s+|(?:--|#).*|(?:0x|x')([\da-f]*)'?|\[([^\]]*)\]|(['"`]|\/\*)|([\w$\x80-\uffff]+|.)/isy;

/** How SQLite, PostgreSQL and MySQL say that a backslash is only a backslash. */
const PLAIN_STRINGS = /^(?:PRAGMA |SET standard_conforming_strings = on|(?:\/\*!\d+ )?SET .*NO_BACKSLASH_ESCAPES)/i;

/** What mysqldump says to the terminal, which `docker exec -t` and `2>&1` put into the file. */
export const CHATTER = /^(?:Enter password: ?|(?:\S*(?:mysqldump|mariadb-dump)(?:\.exe)?|Warning): .*)/;

export function fromHex(hex: string): string {
  return Buffer.from(hex, 'hex').toString();
}

/** Cuts SQL into tokens, a line at a time. A string or a comment may go on over several lines. */
export class Tokenizer {
  private opened: string | undefined;
  private text = '';
  private backslashes = true;
  private inRoutine = false;

  get isOpen(): boolean {
    return this.opened !== undefined;
  }

  tokensOf(written: string): Token[] {
    const line = this.opened ? written : written.replace(CHATTER, '');
    if (!this.opened) {
      if (PLAIN_STRINGS.test(line)) this.backslashes = false;
      // Triggers and procedures stand between two such lines, and their INSERTs are no data.
      const delimiter = /^DELIMITER\s+(\S+)/i.exec(line)?.[1];
      if (delimiter) this.inRoutine = delimiter !== ';';
      if (delimiter || this.inRoutine || line.startsWith('\\')) return [];
    }
    const tokens: Token[] = [];
    for (let at = 0; at < line.length; ) {
      if (this.opened) {
        at = this.opened === '/*' ? this.passComment(line, at) : this.readQuoted(line, at, this.opened, tokens);
        continue;
      }
      NEXT.lastIndex = at;
      const [all = ' ', hex, bracketed, opening, bare] = NEXT.exec(line) ?? [];
      at += all.length;
      this.opened = opening;
      if (hex !== undefined) tokens.push({ type: 'text', value: fromHex(hex) });
      else if (bracketed !== undefined) tokens.push({ type: 'text', value: bracketed });
      else if (bare) tokens.push({ type: 'bare', value: bare });
    }
    if (this.opened && this.opened !== '/*') this.text += '\n';
    return tokens;
  }

  private passComment(line: string, start: number): number {
    const end = line.indexOf('*/', start);
    if (end < 0) return line.length;
    this.opened = undefined;
    return end + 2;
  }

  private readQuoted(line: string, start: number, quote: string, tokens: Token[]): number {
    let from = start;
    for (let at = start; at < line.length; at++) {
      const character = line[at];
      const escapes = character === '\\' && this.backslashes && quote !== '`';
      if (!escapes && character !== quote) continue;
      this.text += line.slice(from, at);
      const next = line[at + 1] ?? '';
      if (!escapes && next !== quote) {
        tokens.push({ type: 'text', value: this.text });
        this.text = '';
        this.opened = undefined;
        return at + 1;
      }
      this.text += ESCAPES[next] ?? next;
      from = ++at + 1;
    }
    this.text += line.slice(from);
    return line.length;
  }
}
