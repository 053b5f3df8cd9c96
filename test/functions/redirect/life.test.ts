import { afterAll, describe, expect, test } from 'vitest';
import { serviceForTest, startService, times } from '../../support/service.js';

const service = await startService();
afterAll(service.close);
const { call, create, visit, statistics, clock } = service;
const E = 'https://example.com';
const SECRET = 'https://secret.example/';
const show = async (code, on = service) => (await on.call('GET', `/handle/links/${code}`)).result;
const patch = (code, body) => call('PATCH', `/handle/links/${code}`, body);

describe('dates', () => {
  test.each([
    ['2039-03-17', '2039-03-17T00:00:00.000Z'],
    ['2039-03-17 22:05:28', '2039-03-17T22:05:28.000Z'],
    ['2039-03-17T22:05:28.123456+05:30', '2039-03-17T16:35:28.123Z'],
    ['2040-02-29t00:00:00z', '2040-02-29T00:00:00.000Z'],
  ])('%s is %s', async (expires_at, stored) => {
    expect((await show(await create({ expires_at }))).expires_at).toBe(stored);
  });

  test.each([
    '2039-02-29',
    '2039-13-01',
    '2039-01-01 24:00:00',
    '01/02/2039',
    '2039-1-2',
    'tomorrow',
    '',
    2_000_000_000,
    '9999-12-31T23:59:59-01:00',
  ])('%j is refused', async (expires_at) => {
    expect(await call('POST', '/handle/create', { redirect: E, expires_at })).toMatchObject({
      status: 400,
      message: expect.stringMatching(/^expires_at: /),
    });
  });

  test('a link is 404 until active_from, and 410 from the later of ttl and expires_at', async () => {
    clock.set('2031-01-01T00:00:00Z');
    const byDate = await create({ active_from: '2031-01-02', ttl: 60, expires_at: '2031-01-03' });
    const byTtl = await create({ ttl: 3 * 86_400, expires_at: '2031-01-02' });
    for (const [time, statuses] of [
      ['01T12', [404, 301]],
      ['02T12', [301, 301]],
      ['03T12', [410, 301]],
      ['04T12', [410, 410]],
    ]) {
      clock.set(`2031-01-${time}:00:00Z`);
      expect([(await visit(`/${byDate}`)).status, (await visit(`/${byTtl}`)).status]).toEqual(statuses);
    }
    expect((await statistics(byDate)).total).toBe(1);
  });

  test('a life that ends before it begins is refused', async () => {
    const code = await create({ expires_at: '2090-01-01' });
    expect(await patch(code, { active_from: '2091-01-01' })).toMatchObject({
      status: 400,
      message: expect.stringMatching(/^active_from: /),
    });
  });
});

test("defaults are fixed at creation, the link's own values beat them, and expiry comes before exhaustion", async () => {
  const defaults = { status: 307, ttl: 100, maxVisits: 1, expiredUrl: `${E}/over`, exhaustedUrl: `${E}/full` };
  const own = await serviceForTest({ defaults });
  const plain = await own.create();
  const custom = await own.create({
    status: 302,
    ttl: 10,
    max_visits: 2,
    expired_url: `${E}/my-over`,
    exhausted_url: `${E}/my-full`,
  });
  const endless = await own.create({ ttl: null, max_visits: null });
  const follow = async (code) =>
    own.visit(`/${code}`).then(({ status, location }) => `${status} ${location.replace(E, '')}`);
  expect([await follow(plain), await follow(plain)]).toEqual(['307 /', '302 /full']);
  expect([await follow(custom), await follow(custom), await follow(custom)]).toEqual([
    '302 /',
    '302 /',
    '302 /my-full',
  ]);
  own.clock.advance(11_000);
  expect([await follow(plain), await follow(custom)]).toEqual(['302 /full', '302 /my-over']);
  own.clock.advance(100_000);
  expect([await follow(plain), await follow(endless), await follow(endless)]).toEqual(['302 /over', '307 /', '307 /']);
  expect((await own.statistics(plain)).total).toBe(1);
});

test('default dates hold for a link that names none, and null opts out', async () => {
  const own = await serviceForTest({ defaults: { activeFrom: '2090-01-01', expiresAt: '2091-01-01' } });
  const code = await own.create();
  expect(await show(code, own)).toMatchObject({
    active_from: '2090-01-01T00:00:00.000Z',
    expires_at: '2091-01-01T00:00:00.000Z',
  });
  expect((await own.visit(`/${code}`)).status).toBe(404);
  expect((await own.visit(`/${await own.create({ active_from: null })}`)).status).toBe(301);
});

describe('visit limits', () => {
  test('200 simultaneous clicks on a limit of 20 give 20 redirects', async () => {
    const code = await create({ max_visits: 20 });
    const statuses = (await times(200, () => visit(`/${code}`))).map(({ status }) => status).sort();
    expect(statuses).toEqual([...Array(20).fill(301), ...Array(180).fill(410)]);
    expect((await statistics(code)).total).toBe(20);
    expect(await show(code)).toMatchObject({ state: 'used_up', spent_visits: 20 });
  });

  test.each([
    ['HEAD', '', {}],
    ['GET', '+', {}],
    ['POST', '+', {}],
    ['GET', '', { 'user-agent': 'Slackbot-LinkExpanding 1.0 (+https://api.slack.com/robots)' }],
    ['GET', '', { 'user-agent': 'facebookexternalhit/1.1 Facebot Twitterbot/1.0' }],
    ['GET', '', { 'user-agent': 'WhatsApp/2.23.20.0' }],
    ['GET', '', { 'sec-purpose': 'prefetch;prerender' }],
    ['GET', '', { purpose: 'prefetch' }],
  ])('%s %j %j neither spends a visit nor learns the target, and curl then does', async (method, suffix, headers) => {
    const code = await create({ redirect: SECRET, title: 'secret', max_visits: 1 });
    const reply = await visit(`/${code}${suffix}`, headers, method);
    expect(reply.status).toBe(200);
    expect(JSON.stringify(reply)).not.toContain('secret');
    expect((await visit(`/${code}`, { 'user-agent': 'curl/8.5.0' })).location).toBe(SECRET);
    expect((await visit(`/${code}`)).status).toBe(410);
  });

  test("with confirm, only the page's POST spends the visit", async () => {
    const code = await create({ redirect: SECRET, max_visits: 1, confirm: true, forward_query: true, status: 307 });
    const page = await visit(`/${code}?a=1`);
    expect(page.text).toContain(`action="/${code}?a=1"`);
    expect(page.text).not.toContain('secret');
    expect(await visit(`/${code}?a=1`, {}, 'POST')).toMatchObject({ status: 303, location: `${SECRET}?a=1` });
    expect((await visit(`/${code}`, {}, 'POST')).status).toBe(410);
    expect((await statistics(code)).total).toBe(1);
  });

  test.each([
    ['https://m.facebook.com/story?id=1', 'social'],
    ['', 'direct'],
    ['nonsense', 'unknown'],
  ])('a confirmed visit from %j is %s, not internal', async (referer, type) => {
    const code = await create({ confirm: true });
    const [, kept] = /name="referer" value="(.*?)"/.exec((await visit(`/${code}`, { referer })).text);
    await call('POST', `/${code}`, `referer=${encodeURIComponent(kept)}`, {
      key: null,
      headers: { referer: `${service.url}/${code}` },
    });
    expect(Object.keys((await statistics(code)).referrer_statistics)).toEqual([type]);
  });

  test('raising the limit serves the difference, and old spend tokens are dropped', async () => {
    const code = await create({ max_visits: 3 });
    await times(3, () => visit(`/${code}`));
    await patch(code, { max_visits: 4 });
    clock.advance(60_000);
    expect([(await visit(`/${code}`)).status, (await visit(`/${code}`)).status]).toEqual([301, 410]);
    expect(Object.keys((await service.services.store.get('redirects', { pk: `link#${code}` })).spends)).toHaveLength(1);
  });
});

describe('editing', () => {
  test('changes only what it names, and null clears', async () => {
    const code = await create({ title: 'Menu', tags: ['a', 'a', 'b'], status: 302, ttl: 500, forward_query: true });
    const before = await show(code);
    const { result } = await patch(code, { title: null, expires_at: null });
    expect(result).toEqual({
      ...before,
      tags: ['a', 'b'],
      title: null,
      expires_at: null,
      updated_at: result.updated_at,
    });
    expect(await show(code)).toEqual(result);
  });

  test('simultaneous edits of different fields all hold', async () => {
    const code = await create();
    const edits = {
      title: 'T',
      tags: ['t'],
      status: 308,
      max_visits: 9,
      redirect: `${E}/new`,
      forward_query: true,
      confirm: true,
      expired_url: `${E}/x`,
    };
    await Promise.all(Object.entries(edits).map(([field, value]) => patch(code, { [field]: value })));
    expect(await show(code)).toMatchObject(edits);
  });

  test.each([{ short: 'other' }, { redirect: null }, { titel: 'x' }])('%j is refused', async (body) => {
    expect((await patch(await create(), body)).status).toBe(400);
  });

  test('a deleted link is 410, keeps its statistics and its code, and overwrite brings it back', async () => {
    const code = await create({ expired_url: `${E}/over` });
    await visit(`/${code}`);
    for (let round = 0; round < 2; round++)
      expect((await call('DELETE', `/handle/links/${code}`)).result.state).toBe('deleted');
    expect((await visit(`/${code}`)).status).toBe(410);
    expect((await statistics(code)).total).toBe(1);
    expect((await patch(code, { title: 'x' })).status).toBe(410);
    expect((await call('POST', '/handle/create', { redirect: E, short: code })).status).toBe(409);
    await create({ short: code, overwrite: true });
    expect((await visit(`/${code}`)).status).toBe(301);
  });
});
