import { expect, test } from 'vitest';
import { Ledger } from './support/ledger.js';
import type { Fault } from './support/proxy.js';
import { proxiedService } from './support/store.js';

const LINK = { redirect: 'https://example.com/' };

const API_CALLS: [method: string, path: string, body?: unknown][] = [
  ['POST', '/handle/create', LINK],
  ['POST', '/handle/batch-create', new Array(100).fill(LINK)],
  ['POST', '/handle/batch-info', ['known']],
  ['GET', '/handle/visits/known'],
  ['GET', '/handle/links'],
  ['GET', '/handle/links/known'],
  ['PATCH', '/handle/links/known', { title: 'New' }],
  ['DELETE', '/handle/links/known'],
  ['GET', '/handle/hosts/example.org'],
  ['GET', '/handle/overview'],
  ['GET', '/handle/report'],
  ['GET', '/handle/visits/known/log'],
  ['GET', '/handle/export'],
  ['POST', '/handle/import', { records: [{ type: 'link', short: 'new', ...LINK }] }],
  ['POST', '/handle/cleanup'],
  ['GET', '/handle/health'],
  ['GET', '/urls/known'],
  ['GET', '/host_rules/example.org'],
  ['GET', '/api/stats/known'],
  ['GET', '/api/admin/urls?short_code=known'],
  ['GET', '/v1/redirect/known'],
];

// A function that kept waiting would show as the gateway's 504. The benchmark reports how long the 503 takes.
test('a store that is down gives 503, never 404, however it fails', async () => {
  const faults: Fault[] = ['reset', 'error', 'throttle', 'hang'];
  await Promise.all(
    faults.map(async (fault) => {
      const { service, proxy } = await proxiedService();
      await service.create({ short: 'known' });
      proxy.weather = () => fault;
      const replies = await Promise.all([
        ...['/known', '/unknown', '/known+'].map(async (path) => [path, await service.visit(path)]),
        ...API_CALLS.map(async ([method, path, body]) => [`${method} ${path}`, await service.call(method, path, body)]),
      ]);
      const others = replies.filter(([, { status }]) => status !== 503);
      expect(others.map(([name, { status }]) => `${fault}: ${name} got ${status}`)).toEqual([]);

      await proxy.calm();
      expect((await service.visit('/known')).status).toBe(301);
    }),
  );
});

test('a visit that cannot be stored is redirected, queued, and counted when the table is back', async () => {
  const { service, proxy } = await proxiedService();
  const code = await service.create();
  proxy.weather = ({ operation }) => (operation === 'PutItem' ? 'error' : 'none');
  expect((await service.visit(`/${code}?utm_campaign=spring`)).status).toBe(301);

  await proxy.calm();
  expect(service.logs.filter(({ message }) => message === 'Visit queued')).toMatchObject([
    { code, visit: { pk: code, source: 'direct', campaign: 'spring' } },
  ]);
  expect((await service.statistics(code)).total).toBe(0);
  service.clock.advance(60_000);
  await service.replay.run();
  expect((await service.statistics(code)).total).toBe(1);
});

test('when every write loses its first reply, each still happens once', async () => {
  const { service, proxy } = await proxiedService();
  const ledger = new Ledger();
  const seen = new Set<string>();
  proxy.listeners.add(ledger.noteStoreCall);
  proxy.weather = ({ operation, body }) => {
    if (!/^(Put|Update)Item$/.test(operation) || seen.has(body)) return 'none';
    seen.add(body);
    return 'dropReply';
  };

  await service.create({ short: 'twice', max_visits: 2 });
  const statuses = [];
  for (const click of [1, 2, 3]) statuses.push((await service.visit(`/twice?utm_campaign=${click}`)).status);
  expect(statuses).toEqual([301, 301, 410]);
  expect([...ledger.stored.values()].map(({ size }) => size)).toEqual([1, 1, 1]);

  service.clock.advance(60_000);
  await service.totals.run();
  expect((await service.statistics('twice')).total).toBe(2);
  expect((await service.call('GET', '/handle/overview')).result).toMatchObject({ links: 1, visits: 2 });
});

test('a visit that lands behind a later one, and after a refresh, is still counted', async () => {
  const { service, proxy } = await proxiedService();
  const code = await service.create();
  const held = new Promise<void>((resolve) => {
    proxy.weather = ({ body }) => {
      if (!body.includes('overtaken')) return 'none';
      resolve();
      return 'throttle';
    };
  });
  const slow = service.visit(`/${code}?utm_campaign=overtaken`);
  await held;
  service.clock.advance(1000);
  await service.visit(`/${code}`);
  expect((await service.statistics(code)).total).toBe(1);

  await proxy.calm();
  await slow;
  service.clock.advance(60_000);
  // On a slow machine its time may have run out first.
  await service.replay.run();
  expect((await service.statistics(code)).total).toBe(2);
});
