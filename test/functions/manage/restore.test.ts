import { afterAll, expect, test } from 'vitest';
import { startService, TEAM } from '../../support/service.js';

const service = await startService({ ...TEAM, blockedHosts: ['evil.example'] });
afterAll(service.close);
const { call, create, visit, statistics } = service;
const E = 'https://example.com';
const restore = (code, key = 'admin') => call('POST', `/handle/links/${code}/restore`, undefined, { key });

test('a link comes back with its options, spent visits and statistics', async () => {
  await create({ short: 'Ticket', title: 'Gate', tags: ['door'], status: 302, max_visits: 2 }, 'press');
  await visit('/Ticket');
  await statistics('Ticket');
  await service.totals.run();
  const overview = (await call('GET', '/handle/overview')).result;
  const { updated_at, ...before } = (await call('GET', '/handle/links/Ticket')).result;
  await call('DELETE', '/handle/links/Ticket');
  await service.totals.run();

  expect((await restore('Ticket', 'shop')).status).toBe(404);
  const restored = await restore('Ticket', 'press');
  expect(restored.result).toMatchObject({ ...before, state: 'active', spent_visits: 1, total: 1, deleted_at: null });
  expect((await restore('Ticket', 'press')).result).toEqual(restored.result);
  expect((await call('GET', '/handle/links?tag=door')).result.links).toHaveLength(1);
  await service.totals.run();
  expect((await call('GET', '/handle/overview')).result.links).toBe(overview.links);

  expect([(await visit('/ticket')).status, (await visit('/ticket')).status]).toEqual([302, 410]);
  expect((await statistics('Ticket')).total).toBe(2);
});

test('an unknown code is a 404', async () => {
  expect((await restore('nothing')).status).toBe(404);
});

test('a link to a host that is blocked by now stays deleted', async () => {
  const record = { type: 'link', short: 'bad', redirect: 'https://evil.example/', deleted_at: '2026-01-01' };
  await call('POST', '/handle/import', { records: [record] });
  expect(await restore('bad')).toMatchObject({ status: 400, message: 'redirect: the host evil.example is blocked' });
  expect((await visit('/bad')).status).toBe(410);
});

test("the 409 for a deleted link's code says how to restore or replace it", async () => {
  await create({ short: 'gh' }, 'press');
  await call('DELETE', '/handle/links/gh');
  const again = (key) => call('POST', '/handle/create', { short: 'gh', redirect: E }, { key });
  expect(await again('press')).toMatchObject({
    status: 409,
    message: expect.stringMatching(/deleted.*POST \/handle\/links\/gh\/restore.*overwrite/),
  });
  expect((await again('shop')).message).toMatch(/deleted.*Only its owner or an admin/);
});
