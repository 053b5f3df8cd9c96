import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { LightClient } from '../../../../functions/shared/store/light-client.js';
import { Store } from '../../../../functions/shared/store/store.js';
import { localAddress, localClient } from '../../../../lib/local/clients.js';
import { tableNames } from '../../../../lib/local/tables.js';
import { endpointForTest } from '../../../support/endpoint.js';
import { times } from '../../../support/service.js';

const POOLED = 32;

describe.each([
  ['the SDK', localClient],
  ['the light client', (url) => new LightClient(localAddress(url))],
])('with %s', (_, connect) => {
  /** A store after a batch. Each connection that the batch left open meets `fate` when it is next used. */
  async function afterBatch(fate) {
    const stale = new Set();
    const { url, calls } = await endpointForTest(async ({ socket }) => {
      if (stale.has(socket)) return fate(socket);
      await vi.waitUntil(() => calls.length >= POOLED, 20_000);
      return { body: '{"Item": {"pk": {"S": "a"}}}' };
    });
    const client = connect(url);
    onTestFinished(() => client.close());
    const store = new Store(client, tableNames());
    const read = () => store.get('redirects', { pk: 'a' });
    await times(POOLED, read);
    for (const { socket } of calls) stale.add(socket);
    expect(stale.size).toBe(POOLED);
    return { read, since: () => calls.slice(POOLED).map(({ socket }) => (stale.has(socket) ? 'stale' : 'new')) };
  }

  test.each([
    ['reset', (socket) => void socket.resetAndDestroy()],
    ['dropped in silence', () => undefined],
  ])('the first call recovers from connections that were %s', async (_, fate) => {
    const { read, since } = await afterBatch(fate);
    expect(await read()).toEqual({ pk: 'a' });
    expect(since()).toEqual(['stale', 'new']);
  });

  test('after a long freeze no old connection is tried', async () => {
    const { read, since } = await afterBatch(() => undefined);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 600_000 });
    onTestFinished(() => vi.useRealTimers());
    await read();
    expect(since()).toEqual(['new']);
  });

  test("a refusal is no reason to close the pool's connections", async () => {
    const body = '{"__type": "ConditionalCheckFailedException"}';
    const { url, calls } = await endpointForTest(() => ({ status: 400, body }));
    const client = connect(url);
    onTestFinished(() => client.close());
    const store = new Store(client, tableNames());
    for (let round = 0; round < 3; round++) expect(await store.put('visits', { pk: 'a' })).toBe(false);
    expect(new Set(calls.map(({ socket }) => socket)).size).toBe(1);
  });
});
