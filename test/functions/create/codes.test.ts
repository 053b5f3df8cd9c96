import { describe, expect, test } from 'vitest';
import { serviceForTest, TEAM, times } from '../../support/service.js';

const E = 'https://example.com';
const post = (service, body) => service.call('POST', '/handle/create', { redirect: E, ...body });

describe.each(['random', 'sequential', 'hash'])('%s codes', (strategy) => {
  test('fill a small space without a collision, then say that it is full', async () => {
    const service = await serviceForTest({ codes: { strategy, length: 3, alphabet: 'new' } });
    await service.create({ short: 'www', redirect: `${E}/custom` });
    await service.call('DELETE', `/handle/links/${await service.create({ short: 'eee' })}`);
    // Of 27 codes, one is taken, one is deleted and `new` is reserved.
    const codes = await times(24, (index) => service.create({ redirect: `${E}/${index}` }));
    expect(new Set([...codes, 'www', 'eee', 'new']).size).toBe(27);
    for (const [index, code] of codes.entries())
      expect((await service.visit(`/${code}`)).location).toBe(`${E}/${index}`);
    expect(await post(service, { redirect: `${E}/more` })).toMatchObject({
      status: 409,
      message: expect.stringContaining('full'),
    });
  });
});

test('sequential codes count up, and skip a long run of taken ones', async () => {
  const service = await serviceForTest({ codes: { strategy: 'sequential', length: 4, alphabet: '0123456789' } });
  expect([await service.create(), await service.create()]).toEqual(['0000', '0001']);
  const taken = Array.from({ length: 350 }, (_, index) => ({ redirect: E, short: String(index + 2).padStart(4, '0') }));
  await service.call('POST', '/handle/batch-create', taken);
  expect([await service.create(), await service.create()]).toEqual(['0352', '0353']);
});

test("a hashed code depends on the target alone, and is never another owner's link", async () => {
  const settings = { ...TEAM, codes: { strategy: 'hash' } };
  const [one, other] = [await serviceForTest(settings), await serviceForTest(settings)];
  const code = await one.create();
  expect([await one.create(), await other.create()]).toEqual([code, code]);
  expect(await one.create({}, 'press')).not.toBe(code);
});

test('enforce holds custom codes to the length and alphabet', async () => {
  const service = await serviceForTest({ codes: { length: 3, alphabet: 'abc', enforce: true } });
  const statuses = await Promise.all(
    ['abc', 'ab', 'abd'].map(async (short) => (await post(service, { short })).status),
  );
  expect(statuses).toEqual([201, 400, 400]);
});

describe('duplicates', () => {
  test('are new links by default, and reuse finds the first of them', async () => {
    const service = await serviceForTest();
    const first = await service.create();
    expect(await service.create()).not.toBe(first);
    expect(await service.create({ reuse: true })).toBe(first);
  });

  test('simultaneous requests share one link, and leave no other', async () => {
    const service = await serviceForTest({ duplicates: 'reuse' });
    expect(new Set(await times(20, () => service.create({ ttl: 3600 }))).size).toBe(1);
    expect((await service.call('GET', '/handle/links')).result.links).toHaveLength(1);
  });

  test('only a live, unedited link of the same owner and options is reused', async () => {
    const service = await serviceForTest({ ...TEAM, duplicates: 'reuse' });
    const seen = new Set();
    const fresh = async (options = {}, key = 'admin') => {
      const code = await service.create(options, key);
      expect(seen.has(code)).toBe(false);
      expect(await service.create(options, key)).toBe(code);
      seen.add(code);
      return code;
    };
    await service.call('PATCH', `/handle/links/${await fresh()}`, { title: 'Edited' });
    await service.call('DELETE', `/handle/links/${await fresh()}`);
    await fresh();
    await fresh({}, 'press');
    await fresh({ status: 302 });
    await fresh({ ttl: 60 });
    service.clock.advance(61_000);
    await fresh({ ttl: 60 });
    await service.visit(`/${await fresh({ max_visits: 1 })}`);
    await fresh({ max_visits: 1 });
    expect(seen.has(await service.create({ reuse: false }))).toBe(false);
  });

  test('reject lets one of many through, and names it to the rest', async () => {
    const service = await serviceForTest({ duplicates: 'reject' });
    const replies = await times(10, () => post(service, {}));
    const [winner, ...losers] = replies.sort((a, b) => a.status - b.status);
    expect(winner.status).toBe(201);
    for (const loser of losers)
      expect([loser.status, loser.message]).toEqual([
        409,
        `redirect: is already shortened as ${winner.result[0].short}`,
      ]);
  });
});
