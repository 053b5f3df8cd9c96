import type { Command } from 'commander';

/** Which visits `stats` and `report` count. */
export interface ScopeOptions {
  readonly from?: string;
  readonly to?: string;
  readonly bots?: boolean;
}

export function addScopeOptions(command: Command): Command {
  return command
    .option('--from <day>', "the first day, as YYYY-MM-DD in the service's time zone")
    .option('--to <day>', 'the last day')
    .option('--no-bots', 'count people only');
}

export function scopeQuery({ from, to, bots }: ScopeOptions): Record<string, string | undefined> {
  return { from, to, bots: bots === false ? '0' : undefined };
}
