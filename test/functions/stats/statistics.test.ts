import { createHash } from 'node:crypto';
import { afterAll, describe, expect, test } from 'vitest';
import { serviceForTest, startService, times } from '../../support/service.js';
import { interceptStore } from '../../support/store-mock.js';
import { storedItems, storeVisits, visitAt } from '../../support/visits.js';

const service = await startService();
afterAll(service.close);
const { call, create, visit, statistics, clock } = service;
const IPHONE =
  'Mozilla/5.0 (iPhone; CPU iPhone OS 17_4 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) CriOS/124.0 Mobile/15E148 Safari/604.1';
const sum = (entries) => entries.reduce((total, { count }) => total + count, 0);

test('a visit shows at once in every breakdown, and never twice', async () => {
  clock.set('2030-01-15T09:30:00Z');
  const code = await create();
  await visit(`/${code}?utm_campaign=spring&utm_source=poster`, {
    referer: 'https://m.facebook.com/story',
    'user-agent': IPHONE,
    'cloudfront-viewer-country': 'TW',
  });
  await visit(`/${code}`, { 'user-agent': 'curl/8.5.0', 'cloudfront-viewer-country': 'Narnia' });
  const expected = {
    total: 2,
    referrer_statistics: { social: { all: 1, facebook: 1 }, direct: { all: 1 } },
    dates: { '2030-01-15': { allday: 2 } },
    hours: Array(24).fill(0).with(9, 2),
    bots: 1,
    countries: [{ name: 'TW', count: 1 }],
    devices: [
      { name: 'bot', count: 1 },
      { name: 'mobile', count: 1 },
    ],
    browsers: [{ name: 'Chrome', count: 1 }],
    referrers: [{ name: 'm.facebook.com', count: 1 }],
    campaigns: [{ name: 'spring', count: 1 }],
    utm_sources: [{ name: 'poster', count: 1 }],
    targets: [],
    turned_away: 0,
    mixed_days: [],
    timezone: 'UTC',
    complete: true,
  };
  for (const wait of [0, 0, 60_000, 0]) {
    clock.advance(wait);
    expect(await statistics(code)).toEqual(expected);
    expect(await statistics(code, '')).toEqual(expected);
  }
});

test('without refresh the answer is cached, and batch-info is as of the last refresh', async () => {
  const code = await create();
  const info = async () => (await call('POST', '/handle/batch-info', [code, 'unknown', '', code])).result;
  await visit(`/${code}`);
  expect((await statistics(code, '')).total).toBe(1);
  await visit(`/${code}`);
  expect((await statistics(code, '')).total).toBe(1);
  const known = { id: code, redirect: 'https://example.com/', total: 1 };
  expect(await info()).toEqual([
    known,
    { id: 'unknown', redirect: '', total: 0 },
    { id: '', redirect: '', total: 0 },
    known,
  ]);
  clock.advance(3_600_000);
  expect((await statistics(code, '')).total).toBe(2);
  expect((await info())[0].total).toBe(2);
});

test('an unknown code is 404, and nothing is written', async () => {
  const calls = interceptStore();
  expect((await call('GET', '/handle/visits/nothing?refresh=1')).status).toBe(404);
  expect(calls.map(({ operation }) => operation)).toEqual(['Get']);
});

test('from and to narrow every field', async () => {
  const code = await create();
  await storeVisits(
    service,
    ['01-31', '02-01', '02-02', '02-03'].map((day) => visitAt(code, `2029-${day}T10:00:00Z`, { campaign: day })),
  );
  const narrowed = await statistics(code, 'from=2029-02-01&to=2029-02-02');
  expect(narrowed).toMatchObject({
    total: 2,
    referrer_statistics: { direct: { all: 2 } },
    campaigns: [{ name: '02-01' }, { name: '02-02' }],
  });
  expect(Object.keys(narrowed.dates)).toEqual(['2029-02-01', '2029-02-02']);
  for (const query of ['from=2029-02-30', 'from=2029-02-02&to=2029-02-01'])
    expect((await call('GET', `/handle/visits/${code}?${query}`)).status).toBe(400);
});

test.each([
  [0, []],
  [1, [1, 2, 3]],
  [2, [3]],
])('hourlyThreshold %i gives hours to days with %j visits', async (hourlyThreshold, hourly) => {
  const own = await serviceForTest({ hourlyThreshold });
  const code = await own.create();
  await storeVisits(
    own,
    [1, 2, 2, 3, 3, 3].map((day) => visitAt(code, `2026-01-0${day}T05:00:00Z`)),
  );
  const days = Object.values((await own.statistics(code)).dates);
  expect(days.filter((day) => Object.keys(day).length === 25).map((day) => day['5'])).toEqual(hourly);
});

test.each([
  ['America/New_York', ['2026-01-10T03:00Z'], { '2026-01-09': { 22: 1 } }],
  ['America/New_York', ['2026-03-08T06:59Z', '2026-03-08T07:00Z'], { '2026-03-08': { 1: 1, 2: 0, 3: 1 } }],
  ['America/New_York', ['2026-11-01T05:30Z', '2026-11-01T06:30Z'], { '2026-11-01': { 1: 2 } }],
  ['Asia/Kolkata', ['2026-01-31T18:29Z', '2026-01-31T18:30Z'], { '2026-01-31': { 23: 1 }, '2026-02-01': { 0: 1 } }],
  ['Asia/Kathmandu', ['2026-01-31T18:15Z', '2026-02-01T00:15Z'], { '2026-02-01': { allday: 2, 0: 1, 6: 1 } }],
])('in %s, %j fall in the local day and hour', async (timezone, instants, dates) => {
  const own = await serviceForTest({ timezone, hourlyThreshold: 1 });
  const code = await own.create();
  await storeVisits(
    own,
    instants.map((instant) => visitAt(code, instant)),
  );
  expect((await own.statistics(code)).dates).toMatchObject(dates);
});

test('names that visitors choose are bounded, add up, and let a popular latecomer in', async () => {
  const code = await create();
  await times(200, (index) => visit(`/${code}?utm_campaign=c${index}`, { referer: `https://r${index}.example/` }));
  for (const campaign of ['__proto__', 'all', 'constructor']) {
    await times(5, () => visit(`/${code}?utm_campaign=${campaign}`, { referer: 'https://popular.example/' }));
  }
  const { total, referrers, campaigns, referrer_statistics } = await statistics(code);
  expect([total, sum(referrers), sum(campaigns), referrers.length]).toEqual([215, 215, 215, 26]);
  expect(referrers[0]).toEqual({ name: 'popular.example', count: 15 });
  expect(campaigns.slice(0, 3)).toEqual(['__proto__', 'all', 'constructor'].map((name) => ({ name, count: 5 })));
  expect(referrer_statistics).toEqual({ link: { all: 215 } });
});

describe('long histories', () => {
  test('visits past a 1 MB page are all counted, and a refresh with nothing new reads none', async () => {
    const own = await serviceForTest();
    const code = await own.create();
    const bulky = { campaign: 'c'.repeat(100), referrer: 'r'.repeat(100), padding: 'p'.repeat(700) };
    await storeVisits(
      own,
      Array.from({ length: 1500 }, (_, index) => visitAt(code, Date.UTC(2026, 0, 31, 23, 50) + index * 1000, bulky)),
    );
    const pages = [];
    interceptStore(async ({ table }, send) => {
      const reply = await send();
      if (table === 'visits') pages.push(reply.Count);
      return reply;
    });
    expect((await own.statistics(code)).dates).toMatchObject({
      '2026-01-31': { allday: 600 },
      '2026-02-01': { allday: 900 },
    });
    expect(pages.splice(0).length).toBeGreaterThan(1);
    expect((await own.statistics(code)).total).toBe(1500);
    expect(pages).toEqual([0]);
  });

  test('ten years of a visit every hour fit, a month to an item', async () => {
    const own = await serviceForTest({ hourlyThreshold: 1 });
    const code = await own.create();
    const hours = (Date.UTC(2026, 0) - Date.UTC(2016, 0)) / 3_600_000;
    const visits = Array.from({ length: hours }, (_, hour) =>
      visitAt(code, Date.UTC(2016, 0, 1, hour), { referrer: `r${hour}.example` }),
    );
    // The visits come from memory, as storing 87,672 would take a minute. The statistics are really stored.
    interceptStore(({ table, input }, send) => {
      if (table !== 'visits') return send();
      const after = input.ExclusiveStartKey?.sk ?? input.ExpressionAttributeValues[':watermark'];
      const Items = visits.filter(({ sk }) => sk > after).slice(0, input.Limit);
      return { Items, LastEvaluatedKey: Items.length === input.Limit ? Items.at(-1) : undefined };
    });
    let result = await own.statistics(code);
    while (!result.complete) result = await own.statistics(code);
    expect([result.total, Object.keys(result.dates).length, result.hours]).toEqual([hours, 3653, Array(24).fill(3653)]);
    const months = (await storedItems(own, 'statistics')).filter(({ sk }) => sk.startsWith('month#'));
    expect(months).toHaveLength(120);
    expect(Math.max(...months.map(({ days }) => days.length))).toBeLessThan(10_000);
  });

  test("one day's statistics read that day's month and the latest, and no other", async () => {
    const own = await serviceForTest();
    const code = await own.create();
    await storeVisits(
      own,
      Array.from({ length: 24 }, (_, month) => visitAt(code, Date.UTC(2020, month, 15))),
    );
    await own.statistics(code);
    const read = [];
    interceptStore(async (_, send) => {
      const reply = await send();
      read.push(...(reply.Items ?? []).map(({ sk }) => sk));
      return reply;
    });
    expect((await own.statistics(code, 'from=2020-06-15&to=2020-06-15')).total).toBe(1);
    expect(read).toEqual(['month#2021-12', 'month#2020-06']);
  });

  test('a month of long names that never repeat still fits its item, and its sums stay exact', async () => {
    const own = await serviceForTest();
    const code = await own.create();
    const name = (seed) => createHash('sha512').update(seed).digest('base64');
    const visits = Array.from({ length: 31 * 90 }, (_, index) =>
      visitAt(code, Date.UTC(2026, 0, 1 + (index % 31)) + index, {
        device: index < 31 ? 'bot' : 'mobile',
        ...Object.fromEntries(['campaign', 'utm_source', 'referrer'].map((fact) => [fact, name(fact + index)])),
        target: name(`a${index}`) + name(`b${index}`),
      }),
    ).sort((a, b) => (a.sk < b.sk ? -1 : 1));
    interceptStore(({ table }, send) => (table === 'visits' ? { Items: visits.splice(0) } : send()));
    const { total, campaigns, utm_sources } = await own.statistics(code);
    expect([total, sum(campaigns), sum(utm_sources)]).toEqual([2790, 2790, 2790]);
  });
});
