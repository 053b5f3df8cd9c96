import { expect, test } from 'vitest';
import { storeFixture } from '../../../support/release.js';
import { serviceForTest, TEAM } from '../../../support/service.js';

test('what format 1 stored opens whole, and can be carried on from', async () => {
  const service = await serviceForTest({ ...TEAM, timezone: 'Asia/Taipei', codes: { strategy: 'sequential' } });
  const { call, create, visit, statistics } = service;
  service.clock.set('2026-02-01T12:00:00Z');
  // Written in the middle of a cleanup.
  await storeFixture(service, 'stored-v1.json');

  expect((await call('GET', '/handle/overview')).result).toMatchObject({ links: 3, visits: 414 });
  expect((await call('GET', '/handle/links/full')).result).toMatchObject({
    redirect: 'https://example.org/full',
    title: 'Every option',
    tags: ['a', 'b'],
    status: 307,
    mode: 'html',
    confirm: true,
    forward_query: true,
    active_from: '2026-01-01T00:00:00.000Z',
    expires_at: '2090-01-01T00:00:00.000Z',
    expired_url: 'https://example.org/over',
    max_visits: 2,
    spent_visits: 1,
    total: 1,
  });
  expect((await call('GET', '/handle/links')).result.links.map(({ short }) => short)).toEqual([
    'full',
    '0000000',
    'moved',
  ]);
  expect((await call('GET', '/handle/links', undefined, { key: 'press' })).result.links).toHaveLength(1);
  expect((await call('GET', '/handle/hosts')).result).toHaveLength(1);
  expect((await visit('/p/x', { host: 'promo.example' })).location).toBe('https://example.org/x');
  expect((await visit('/gone')).status).toBe(410);
  expect((await visit('/full', {}, 'POST')).status).toBe(200);
  expect((await visit('/full', {}, 'POST')).location).toBe('https://example.org/none-left');
  expect(await create({ redirect: 'https://example.org/reused', reuse: true }, 'press')).toBe('0000000');
  expect(await create()).toBe('0000001');

  expect((await call('POST', '/handle/cleanup')).result).toEqual({ complete: true, refreshed: 0, deleted: 2 });
  expect((await statistics('0000000')).total).toBe(28);
  expect(await statistics('moved')).toMatchObject({
    total: 413,
    referrer_statistics: { search: { all: 400, google: 400 }, social: { all: 1, twitter: 1 } },
    dates: { '2026-01-02': { allday: 12 }, '2026-01-31': { allday: 1 } },
    countries: [{ name: 'TW', count: 1 }],
    campaigns: [{ name: 'poster', count: 1 }],
  });
  await service.totals.run();
  expect((await call('GET', '/handle/overview')).result).toMatchObject({ links: 4, visits: 443 });
});
