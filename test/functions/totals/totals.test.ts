import { expect, test } from 'vitest';
import { createHandler } from '../../../functions/totals/index.js';
import { serviceForTest, times } from '../../support/service.js';
import { interceptStore, storeError } from '../../support/store-mock.js';

const overviewOf = async (service) => (await service.call('GET', '/handle/overview')).result;
const hint = (pk) => ({ Records: [{ dynamodb: { Keys: { pk: { S: pk }, sk: { S: 'any' } } } }] });

test('totals and the overview follow clicks, edits and imports without anyone asking for statistics', async () => {
  const service = await serviceForTest({ timezone: 'Asia/Taipei' });
  service.clock.set('2030-06-01T20:00:00Z');
  expect(await overviewOf(service)).toEqual({
    links: 0,
    visits: 0,
    as_of: null,
    timezone: 'Asia/Taipei',
    dates: {},
    top_links: [],
  });
  for (const short of ['a', 'b', 'quiet']) await service.create({ short });
  const days = { '2030-05-30': { total: 4 }, '2020-01-01': { total: 6 } };
  await service.call('POST', '/handle/import', {
    records: [{ type: 'link', short: 'old', redirect: 'https://example.com/', statistics: { days } }],
  });
  await times(3, () => service.visit('/a'));
  await service.visit('/b');
  await service.totals.run();

  expect(
    (await service.call('POST', '/handle/batch-info', ['a', 'b', 'old'])).result.map(({ total }) => total),
  ).toEqual([3, 1, 10]);
  expect(
    (await service.call('GET', '/handle/links?q=a&tag=')).result.links.find(({ short }) => short === 'a').total,
  ).toBe(3);
  const first = await overviewOf(service);
  expect(first).toMatchObject({ links: 4, visits: 14, as_of: expect.stringMatching(/^2030-06-01T20/) });
  expect(first.dates).toEqual({ '2030-05-30': 4, '2030-06-02': 4 });
  expect(first.top_links.map(({ short, total }) => `${short} ${total}`)).toEqual(['old 10', 'a 3', 'b 1']);

  service.clock.advance(88 * 86_400_000);
  await service.call('DELETE', '/handle/links/old');
  await times(4, () => service.visit('/b'));
  await service.totals.run();
  const second = await overviewOf(service);
  expect([second.links, second.visits, second.dates]).toEqual([3, 18, { '2030-06-02': 4, '2030-08-29': 4 }]);
  expect(second.top_links.map(({ short }) => short)).toEqual(['b', 'a']);
});

test('hints that are repeated, simultaneous or for no link count nothing twice', async () => {
  const service = await serviceForTest();
  const codes = await times(30, () => service.create());
  const handler = createHandler(service.services);
  for (let round = 1; round <= 2; round++) {
    await Promise.all(codes.map((code) => service.visit(`/${code}`)));
    await Promise.all([...codes, ...codes, 'gone#3'].map((code) => handler(hint(code))));
    expect(await overviewOf(service)).toMatchObject({ links: 30, visits: 30 * round });
  }
});

test('one click costs the same among 5 links as among 300', async () => {
  const service = await serviceForTest();
  const code = await service.create();
  const costs = [];
  for (const more of [4, 295]) {
    await service.call('POST', '/handle/batch-create', Array(more).fill({ redirect: 'https://example.com/' }));
    // The second round also stores what the first left waiting.
    for (let round = 0; round < 3; round++) {
      await service.visit(`/${code}`);
      const calls = interceptStore();
      await service.totals.run();
      calls.restore();
      if (round === 2) costs.push(calls.length);
    }
  }
  expect(costs[1]).toBe(costs[0]);
});

test('a link whose refresh fails does not hold back the others, and is tried again', async () => {
  const service = await serviceForTest();
  for (const short of ['fine', 'broken']) await service.visit(`/${await service.create({ short })}`);
  const calls = interceptStore(({ table, input }, send) => {
    if (table === 'visits' && input.ExpressionAttributeValues[':partition'] === 'broken')
      throw storeError('AccessDeniedException', 400);
    return send();
  });
  await expect(service.totals.run()).rejects.toThrow('delivered again');
  expect((await overviewOf(service)).visits).toBe(1);
  calls.restore();
  await service.totals.run();
  expect((await overviewOf(service)).visits).toBe(2);
});
