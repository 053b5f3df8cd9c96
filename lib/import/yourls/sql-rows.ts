import { UnreadableFile } from '../source.js';
import type { Line } from '../text/lines.js';
import { fromHex, type Token, Tokenizer } from './sql-tokens.js';

export interface SqlTable {
  /** Empty unless the dump names it. */
  readonly database: string;
  readonly name: string;
  /** In lower case, from the INSERT or else from the table's CREATE. */
  readonly columns?: readonly string[];
}

export interface SqlRow {
  readonly table: SqlTable;
  readonly line: number;
  /** NULL is empty. */
  readonly values: readonly string[];
}

const NOT_A_COLUMN = /^(?:primary|unique|key|index|constraint|fulltext|spatial|foreign|check)$/i;

function is(token: Token | undefined, ...words: string[]): boolean {
  return token?.type === 'bare' && words.includes(token.value.toUpperCase());
}

function depthChange({ type, value }: Token): number {
  return type === 'bare' ? Number(value === '(') - Number(value === ')') : 0;
}

/** The entries of the first list in brackets. */
function listIn(tokens: readonly Token[]): Token[][] {
  const entries: Token[][] = [];
  let depth = 0;
  for (const token of tokens) {
    const change = depthChange(token);
    depth += change;
    if (depth === 0 && change < 0) break;
    if (depth === 1 && (change > 0 || (token.type === 'bare' && token.value === ','))) entries.push([]);
    else if (depth > 0) entries.at(-1)?.push(token);
  }
  return entries;
}

/** A string may be wrapped, as in `_binary 'a'` or `UNHEX('61')`. */
function cellOf(tokens: readonly Token[]): string {
  const text = tokens.find(({ type }) => type === 'text')?.value;
  if (text !== undefined) return is(tokens[0], 'UNHEX') ? fromHex(text) : text;
  return is(tokens[0], 'NULL', 'DEFAULT') ? '' : tokens.map(({ value }) => value).join('');
}

/** Follows the statements of a dump, token by token, so that an INSERT of any length gives its rows as they come. */
class Statements {
  private database = '';
  private readonly created = new Map<string, SqlTable>();
  private tokens: Token[] = [];
  private depth = 0;
  private rowLine = 0;
  /** The table whose rows are being listed. */
  private table: SqlTable | undefined;
  private wantsRow = false;

  get isOpen(): boolean {
    return this.wantsRow || this.depth > 0 || is(this.tokens[0], 'INSERT', 'REPLACE');
  }

  take(token: Token, line: number): SqlRow | undefined {
    const outside = this.depth === 0;
    this.depth = Math.max(0, this.depth + depthChange(token));
    if (outside && this.table) {
      this.wantsRow = is(token, ',', '(');
      this.rowLine = line;
      if (is(token, ',')) return undefined;
      if (!this.wantsRow) this.table = undefined;
    }
    if (outside && is(token, ';')) {
      this.finish(line);
    } else if (outside && is(token, 'VALUES', 'VALUE') && is(this.tokens[0], 'INSERT', 'REPLACE')) {
      const table = this.tableIn(this.tokens.splice(0));
      this.table = table.columns ? table : (this.created.get(table.name) ?? table);
      this.wantsRow = true;
    } else {
      this.tokens.push(token);
    }
    if (!this.table || this.depth > 0 || this.tokens.length === 0) return undefined;
    this.wantsRow = false;
    return { table: this.table, line: this.rowLine, values: listIn(this.tokens.splice(0)).map(cellOf) };
  }

  /** The name stands last before the columns, and may have its database before it. */
  private tableIn(tokens: readonly Token[]): SqlTable {
    const end = tokens.findIndex((token) => is(token, '('));
    const [name, dot, database] = (end < 0 ? [...tokens] : tokens.slice(0, end)).reverse();
    const columns = listIn(tokens).flatMap(([first]) =>
      first && !(first.type === 'bare' && NOT_A_COLUMN.test(first.value)) ? first.value.toLowerCase() : [],
    );
    return {
      database: (is(dot, '.') && database?.value) || this.database,
      name: name?.value ?? '',
      columns: columns.length > 0 ? columns : undefined,
    };
  }

  private finish(line: number): void {
    const tokens = this.tokens.splice(0);
    const [first, second] = tokens;
    if (is(first, 'USE')) this.database = second?.value ?? '';
    if (is(first, 'COPY')) throw new UnreadableFile('The dump has COPY blocks. Make it with pg_dump --inserts.');
    if (is(first, 'INSERT', 'REPLACE')) {
      throw new UnreadableFile(
        `Line ${line} has an INSERT without VALUES. Dump the tables with mysqldump or phpMyAdmin.`,
      );
    }
    if (is(first, 'CREATE') && is(second, 'TABLE')) {
      const table = this.tableIn(tokens);
      this.created.set(table.name, table);
    }
  }
}

/** The rows that a dump inserts, in one batch for each line. */
export async function* sqlRows(lines: AsyncIterable<Line>): AsyncGenerator<SqlRow[]> {
  const tokenizer = new Tokenizer();
  const statements = new Statements();
  let last = 0;
  for await (const { number, text } of lines) {
    last = number;
    yield tokenizer.tokensOf(text).flatMap((token) => statements.take(token, number) ?? []);
  }
  if (tokenizer.isOpen || statements.isOpen) {
    throw new UnreadableFile(`The dump is cut short: it stops at line ${last}, inside a statement. Export it again.`);
  }
}
