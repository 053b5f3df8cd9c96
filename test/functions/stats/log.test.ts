import { expect, test } from 'vitest';
import { linkKey } from '../../../functions/shared/links/table.js';
import { serviceForTest, TEAM } from '../../support/service.js';
import { storeVisits, visitAt } from '../../support/visits.js';

test('the log gives the stored visits newest first, with their facts', async () => {
  const service = await serviceForTest(TEAM);
  service.clock.set('2030-01-15T09:30:00Z');
  await service.create({ short: 'menu', max_visits: 1 }, 'press');
  await service.visit('/menu?utm_source=poster&utm_campaign=spring', { referer: 'https://m.facebook.com/private' });
  service.clock.advance(60_000);
  await service.visit('/menu');
  const log = (key, query = '') => service.call('GET', `/handle/visits/menu/log?${query}`, undefined, { key });

  expect((await log('press')).result).toEqual({
    visits: [
      expect.objectContaining({ time: expect.stringMatching(/^2030-01-15T09:31/), turned_away: true }),
      {
        time: expect.stringMatching(/^2030-01-15T09:30/),
        source: 'social/facebook',
        country: null,
        device: 'desktop',
        browser: 'Safari',
        referrer: 'm.facebook.com',
        campaign: 'spring',
        utm_source: 'poster',
        target: null,
        turned_away: false,
      },
    ],
    cursor: null,
  });
  expect((await log('shop')).status).toBe(404);
  for (const query of ['cursor=nonsense', 'limit=0', 'limit=1001'])
    expect((await log('admin', query)).status).toBe(400);
});

test("pages hold each visit once, across a spread link's keys", async () => {
  const service = await serviceForTest();
  const code = await service.create();
  const start = Date.parse('2026-01-01');
  await service.services.store.update('redirects', linkKey(code), {
    UpdateExpression: 'SET spreadUntil = :until',
    ExpressionAttributeValues: { ':until': start + 600_000 },
  });
  const partitionOf = (index) => (index < 30 ? code : `${code}#${index % 3}`);
  await storeVisits(
    service,
    Array.from({ length: 70 }, (_, index) => visitAt(partitionOf(index), start + index, { campaign: `${index}` })),
  );
  const pages = [];
  for (let cursor = ''; cursor !== null; ) {
    const { result } = await service.call('GET', `/handle/visits/${code}/log?limit=35&cursor=${cursor}`);
    pages.push(result.visits.map(({ campaign }) => Number(campaign)));
    cursor = result.cursor;
  }
  expect(pages).toHaveLength(2);
  expect(pages.flat()).toEqual(Array.from({ length: 70 }, (_, index) => 69 - index));
});
