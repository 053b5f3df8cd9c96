import { afterAll, expect, test } from 'vitest';
import { startService, times } from '../../support/service.js';
import { storeVisits, visitAt } from '../../support/visits.js';

const service = await startService({ hourlyThreshold: 1 });
afterAll(service.close);
const { call, create, visit, statistics, clock } = service;
const MASTODON = { 'user-agent': 'http.rb/5.1.1 (Mastodon/4.2.10; +https://social.example/)' };

test('bots=0 gives every figure for people only, before and after the visits settle and are deleted', async () => {
  clock.set('2030-01-15T09:30:00Z');
  const code = await create();
  await times(6, () => visit(`/${code}?utm_campaign=toot`, { ...MASTODON, 'cloudfront-viewer-country': 'DE' }));
  clock.advance(3_600_000);
  await visit(`/${code}?utm_source=poster`, { referer: 'https://t.co/', 'cloudfront-viewer-country': 'TW' });
  for (const wait of [0, 60_000, 40 * 86_400_000]) {
    clock.advance(wait);
    await call('POST', '/handle/cleanup');
    expect(await statistics(code, 'refresh=1&bots=0')).toEqual({
      total: 1,
      bots: 0,
      turned_away: 0,
      referrer_statistics: { social: { all: 1, twitter: 1 } },
      dates: { '2030-01-15': { ...Array(24).fill(0), 10: 1, allday: 1 } },
      hours: Array(24).fill(0).with(10, 1),
      countries: [{ name: 'TW', count: 1 }],
      devices: [{ name: 'desktop', count: 1 }],
      browsers: [{ name: 'Safari', count: 1 }],
      referrers: [{ name: 't.co', count: 1 }],
      campaigns: [],
      utm_sources: [{ name: 'poster', count: 1 }],
      targets: [],
      mixed_days: [],
      timezone: 'UTC',
      complete: true,
    });
    expect(await statistics(code, 'bots=1')).toMatchObject({ total: 7, bots: 6, campaigns: [{ count: 6 }] });
  }
  expect((await call('GET', `/handle/visits/${code}?bots=no`)).message).toBe('bots: must be 1 or 0');
});

test('a day counted without people apart gives what is known, and says so', async () => {
  const day = (total, bots) => ({
    total,
    bots,
    countries: [['DE', total]],
    devices: [
      ['bot', bots],
      ['mobile', total - bots],
    ].filter(([, count]) => count),
  });
  const days = { '2029-01-01': day(5, 2), '2029-01-02': day(4, 0), '2029-01-03': day(3, 3) };
  const records = [{ type: 'link', short: 'earlier', redirect: 'https://example.com/', statistics: { days } }];
  await call('POST', '/handle/import', { records });
  await storeVisits(service, [visitAt('earlier', '2029-01-01T05:00Z', { device: 'bot', country: 'FR' })]);

  const { result, message } = await call('GET', '/handle/visits/earlier?refresh=1&bots=0');
  expect(result).toMatchObject({
    total: 7,
    bots: 0,
    devices: [{ name: 'mobile', count: 7 }],
    countries: [{ name: 'DE', count: 9 }],
    mixed_days: ['2029-01-01'],
  });
  expect(Object.entries(result.dates).map(([name, { allday }]) => `${name} ${allday}`)).toEqual([
    '2029-01-01 3',
    '2029-01-02 4',
  ]);
  expect(message).toContain('still include bots');
  expect((await statistics('earlier', 'bots=0&from=2029-01-02')).mixed_days).toEqual([]);
});

test('turned_away counts visits to a link that is scheduled, expired, used up or deleted, and nothing else does', async () => {
  clock.set('2030-06-10T12:00:00Z');
  const codes = [
    await create({ active_from: '2039-01-01' }),
    await create({ expires_at: '2020-01-01', expired_url: 'https://example.com/late' }),
    await create({ max_visits: 1 }),
    await create(),
  ];
  await visit(`/${codes[2]}`);
  await call('DELETE', `/handle/links/${codes[3]}`);
  for (const code of codes) {
    await visit(`/${code}`);
    await visit(`/${code}`, MASTODON);
    await visit(`/${code}`, {}, 'HEAD');
    await visit(`/${code}+`);
  }
  for (const wait of [0, 40 * 86_400_000]) {
    clock.advance(wait);
    await service.totals.run();
    await call('POST', '/handle/cleanup');
    const all = await Promise.all(codes.map((code) => statistics(code)));
    expect(all.map(({ total, turned_away }) => `${total} ${turned_away}`)).toEqual(['0 2', '0 2', '1 2', '0 2']);
    expect(all[0]).toMatchObject({ bots: 0, devices: [] });
    expect(all[0].dates).toEqual({});
    expect((await statistics(codes[0], 'bots=0')).turned_away).toBe(1);
    expect((await statistics(codes[0], 'from=2030-06-11')).turned_away).toBe(0);
    expect((await call('POST', '/handle/batch-info', codes)).result.map(({ total }) => total)).toEqual([0, 0, 1, 0]);
  }
});
