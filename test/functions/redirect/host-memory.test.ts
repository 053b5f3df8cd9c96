import { describe, expect, test } from 'vitest';
import { serviceForTest } from '../../support/service.js';
import { interceptStore, storeError } from '../../support/store-mock.js';

const HOST = 'go.example';
const E = 'https://example.com';
const LARGE = 60;

const rulesTo = (name, count) =>
  Array.from({ length: count }, (_, index) => ({
    match: 'exact',
    path: `/rule${index}`,
    redirect: `${E}/${name}/${'x'.repeat(100)}`,
  }));

async function rig() {
  let now = Date.parse('2031-03-10T12:00:00Z');
  const service = await serviceForTest({}, { now: () => now });
  const visit = (path, after) => {
    now += after;
    return service.visit(path, { host: HOST });
  };
  return {
    ...service,
    visit,
    save: async (name, count) =>
      (await service.call('PUT', `/handle/hosts/${HOST}`, { rules: rulesTo(name, count) })).status,
    /** As the first release stored them: without a stamp. */
    async saveUnstamped(name, count) {
      const rules = rulesTo(name, count).map(({ redirect, ...rule }) => ({ ...rule, target: redirect, status: 301 }));
      await service.services.store.put('redirects', { pk: `host#${HOST}`, host: HOST, rules });
    },
    /** The name in the target of the first rule, or the status. */
    async served(after = 1000) {
      const { location, status } = await visit('/rule0', after);
      return location?.split('/')[3] ?? status;
    },
  };
}

const isForHost = ({ input }) => (input.Key ?? input.Item)?.pk.endsWith(`#${HOST}`);
const readsOf = (calls) =>
  calls.filter(isForHost).map(({ input }) => `${input.Key.pk.split('#')[0]} ${input.ConsistentRead ? 1 : 0.5}`);

describe.each([
  ['small rules', 'save', 1, 'host'],
  ['large rules', 'save', LARGE, 'stamp'],
  ['large rules of the first release', 'saveUnstamped', LARGE, 'stamp'],
])('%s', (_, saver, count, item) => {
  async function withRules() {
    const service = await rig();
    await service[saver]('old', count);
    expect(await service.served()).toBe('old');
    return service;
  }

  test('cost one small read a second while unchanged, and half of one for a lone visitor', async () => {
    const { served } = await withRules();
    const calls = interceptStore();
    for (const after of [500, 500, 0, 100, 5000, 5000]) expect(await served(after)).toBe('old');
    expect(readsOf(calls)).toEqual([`${item} 1`, `${item} 0.5`, `${item} 0.5`]);
  });

  test('show a change or their removal within a second', async () => {
    const { served, save, call } = await withRules();
    await save('new', count);
    expect(await served()).toBe('new');
    await call('DELETE', `/handle/hosts/${HOST}`);
    expect(await served()).toBe(404);
    await save('again', count);
    expect(await served(5000)).toBe('again');
  });

  test('serve on when they cannot be reread, and so do links', async () => {
    const { served, create, visit, logs } = await withRules();
    const code = await create();
    interceptStore((call, send) => (isForHost(call) ? Promise.reject(storeError('AccessDenied', 400)) : send()));
    expect([await served(), await served(120_000), (await visit(`/${code}`, 1000)).status]).toEqual([
      'old',
      'old',
      301,
    ]);
    expect(logs).toContainEqual(expect.objectContaining({ message: 'Host rules not reread', host: HOST }));
  });
});

test('a cheap read that was behind is not served to the next visitor', async () => {
  const { served, save, services } = await rig();
  await save('old', 1);
  await served();
  const behind = await services.store.get('redirects', { pk: `host#${HOST}` });
  await save('new', 1);
  interceptStore((call, send) => (isForHost(call) && !call.input.ConsistentRead ? { Item: behind } : send()));
  expect([await served(5000), await served(1)]).toEqual(['old', 'new']);
});

test('a save that fails before its stamp says so, and shows within a minute all the same', async () => {
  const { served, save } = await rig();
  await save('old', LARGE);
  await served();
  interceptStore(({ input }, send) =>
    input.Item?.pk.startsWith('stamp#') ? Promise.reject(storeError('AccessDenied', 400)) : send(),
  );
  expect(await save('new', LARGE)).toBe(503);
  expect(await served(60_000)).toBe('new');
});

test('rules that were never read are not guessed', async () => {
  const { served, save } = await rig();
  await save('old', 1);
  const calls = interceptStore((call, send) => (isForHost(call) ? Promise.reject(storeError('Denied', 400)) : send()));
  expect(await served()).toBe(503);
  calls.restore();
  expect(await served(0)).toBe('old');
});
