import type { TableId } from './store/tables.js';

export type StoreAction =
  'GetItem' | 'BatchGetItem' | 'Query' | 'Scan' | 'PutItem' | 'UpdateItem' | 'DeleteItem' | 'BatchWriteItem';

export interface FunctionDeclaration {
  readonly description: string;
  readonly timeoutSeconds: number;
  readonly memoryMb: number;
  /** All that the function's role may do with the tables. `Query` covers the table's indexes. */
  readonly access: Partial<Record<TableId, readonly StoreAction[]>>;
  /** What it may do with the queue of visits that their table refused. */
  readonly queue?: readonly ('SendMessage' | 'ReceiveMessage' | 'DeleteMessage')[];
}

/** Every Lambda function. Each is bundled from `functions/<name>/index.ts`. */
export const FUNCTIONS = {
  authorizer: {
    description: 'Hands the API key from x-api-key, Bearer or Basic to the usage plan',
    timeoutSeconds: 5,
    memoryMb: 256,
    access: {},
  },
  redirect: {
    description: 'Sends visitors on and records their visits',
    timeoutSeconds: 15,
    memoryMb: 512,
    access: { redirects: ['GetItem', 'UpdateItem'], visits: ['PutItem'] },
    queue: ['SendMessage'],
  },
  create: {
    description: 'Creates links',
    timeoutSeconds: 28,
    memoryMb: 1024,
    access: { redirects: ['GetItem', 'BatchGetItem', 'Query', 'PutItem', 'UpdateItem'] },
  },
  stats: {
    description: 'Answers with statistics, totals and the overview',
    timeoutSeconds: 28,
    memoryMb: 1024,
    access: {
      redirects: ['GetItem', 'BatchGetItem'],
      visits: ['Query'],
      statistics: ['GetItem', 'BatchGetItem', 'Query', 'PutItem'],
    },
  },
  manage: {
    description: 'Lists, edits, imports and exports links and host rules',
    timeoutSeconds: 28,
    memoryMb: 1024,
    access: {
      redirects: ['GetItem', 'BatchGetItem', 'Query', 'Scan', 'PutItem', 'UpdateItem', 'DeleteItem'],
      visits: ['Query', 'Scan'],
      statistics: ['BatchGetItem', 'Query', 'PutItem'],
    },
  },
  compat: {
    description: "Answers other shorteners' management routes",
    timeoutSeconds: 28,
    memoryMb: 1024,
    access: {
      redirects: ['GetItem', 'BatchGetItem', 'Query', 'PutItem', 'UpdateItem', 'DeleteItem'],
      visits: ['Query'],
      statistics: ['BatchGetItem', 'Query', 'PutItem'],
    },
  },
  console: {
    description: 'Serves the web console',
    timeoutSeconds: 5,
    memoryMb: 256,
    access: {},
  },
  totals: {
    description: "Follows the tables' streams to keep totals and the overview fresh",
    timeoutSeconds: 300,
    memoryMb: 1024,
    access: {
      redirects: ['BatchGetItem'],
      visits: ['Query'],
      statistics: ['GetItem', 'BatchGetItem', 'Query', 'PutItem'],
    },
    queue: ['ReceiveMessage', 'DeleteMessage'],
  },
  cleanup: {
    description: 'Refreshes statistics, then deletes visits from earlier months',
    timeoutSeconds: 900,
    memoryMb: 1024,
    access: {
      redirects: ['BatchGetItem'],
      visits: ['Query', 'Scan', 'BatchWriteItem'],
      statistics: ['GetItem', 'BatchGetItem', 'Query', 'PutItem', 'DeleteItem'],
    },
  },
} as const satisfies Record<string, FunctionDeclaration>;

export type FunctionName = keyof typeof FUNCTIONS;

export const FUNCTION_NAMES = Object.keys(FUNCTIONS) as FunctionName[];
