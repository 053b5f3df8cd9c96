import type { Operation } from '../../../functions/shared/store/client.js';
import { type Key, type Page, type Query, Store } from '../../../functions/shared/store/store.js';
import type { TableId } from '../../../functions/shared/store/tables.js';
import type { Visit } from '../../../functions/shared/visits/visit.js';

const CALLS_A_SECOND = { read: 3000, write: 1000 };
const LATENCY_MS = 5;

/**
 * What the redirect function calls in place of DynamoDB, in virtual time: each partition key gets its allowance for
 * each second, with nothing carried over. Visits stay in memory, for speed. Links are in the real store.
 */
export class ThrottledPartitions {
  readonly visits = new Map<string, Map<string, Visit>>();
  /** Virtual time must stand still until these are over. */
  readonly realCalls = new Set<Promise<unknown>>();
  throttled = 0;
  private readonly used = new Map<string, number>();
  private readonly items = new Map<string, Promise<unknown>>();

  constructor(
    private readonly real: Store,
    private readonly now: () => number,
  ) {}

  async send(operation: Operation, input): Promise<object> {
    await new Promise((resolve) => setTimeout(resolve, LATENCY_MS));
    const key = (input.Item ?? input.Key) as Key;
    const { pk = '', sk = '' } = key;
    this.charge(operation === 'Get' ? 'read' : 'write', pk);

    if (operation === 'Put') {
      this.visits.set(pk, (this.visits.get(pk) ?? new Map()).set(sk, key));
      return {};
    }
    if (operation === 'Get') {
      if (!this.items.has(pk)) this.items.set(pk, this.track(this.real.get('redirects', key)));
      return { Item: await this.items.get(pk) };
    }
    const { TableName, Key, UpdateExpression = '', ...condition } = input;
    if (!(await this.track(this.real.update('redirects', key, { UpdateExpression, ...condition })))) {
      throw Object.assign(new Error('The condition failed.'), { name: 'ConditionalCheckFailedException' });
    }
    this.items.delete(pk);
    return {};
  }

  /** The real store, but for its visits, which are those kept here. */
  storeWithVisits(): Store {
    const query = async (table: TableId, input: Query): Promise<Page<Visit>> => {
      if (table !== 'visits') return this.real.query(table, input);
      const { ':partition': pk, ':watermark': watermark } = input.ExpressionAttributeValues ?? {};
      const after = input.ExclusiveStartKey?.sk ?? watermark;
      const later = [...(this.visits.get(pk)?.values() ?? [])].filter(({ sk }) => sk > after);
      const items = later.sort((a, b) => (a.sk < b.sk ? -1 : 1)).slice(0, input.Limit);
      return { items, next: items.length < later.length ? { pk, sk: items.at(-1)?.sk ?? '' } : undefined };
    };
    return Object.assign(Object.create(Store.prototype), this.real, { query });
  }

  private charge(kind: keyof typeof CALLS_A_SECOND, pk: string): void {
    const account = `${kind} ${pk} ${Math.floor(this.now() / 1000)}`;
    const used = this.used.get(account) ?? 0;
    if (used >= CALLS_A_SECOND[kind]) {
      this.throttled++;
      throw Object.assign(new Error('Throttled.'), { name: 'ProvisionedThroughputExceededException' });
    }
    this.used.set(account, used + 1);
  }

  private track<T>(call: Promise<T>): Promise<T> {
    this.realCalls.add(call);
    return call.finally(() => this.realCalls.delete(call));
  }
}
