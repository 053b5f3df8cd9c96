import { afterAll, describe, expect, test } from 'vitest';
import { BROWSER, exchange, serviceForTest, startService, times } from '../../support/service.js';
import { interceptStore } from '../../support/store-mock.js';
import { storedItems } from '../../support/visits.js';

const service = await startService();
afterAll(service.close);
const { call, create, visit, statistics } = service;
const E = 'https://example.com';

describe('look-up', () => {
  test.each(['/menu/', '/menu).', '/MENU', '/Menu/,', '/menu%E3%80%82', '/%6Denu', '//menu'])(
    '%s finds menu',
    async (path) => {
      await create({ short: 'menu', redirect: `${E}/menu`, overwrite: true });
      expect((await visit(path)).location).toBe(`${E}/menu`);
    },
  );

  test('is exact first, so codes that differ in case stay apart', async () => {
    for (const short of ['aB', 'Ab', 'ab']) await create({ short, redirect: `${E}/${short}` });
    for (const [path, found] of [
      ['aB', 'aB'],
      ['Ab.', 'Ab'],
      ['AB', 'ab'],
    ])
      expect((await visit(`/${path}`)).location).toBe(`${E}/${found}`);
  });

  test.each(['/missing', '/a/b', '/%', '/%00', `/${'x'.repeat(3000)}`, '/%256Denu'])(
    '%s is a page for browsers, else the envelope',
    async (path) => {
      expect(await visit(path)).toMatchObject({ status: 404, json: { success: 0 } });
      expect(await visit(path, { accept: 'text/html,*/*' })).toMatchObject({
        status: 404,
        text: expect.stringContaining('<html'),
      });
    },
  );

  test('a new link works at once, however often it was missed', async () => {
    await times(40, () => visit('/soon'));
    await create({ short: 'soon' });
    expect((await visit('/soon')).status).toBe(301);
  });
});

describe('fixed paths', () => {
  test.each([
    ['GET', '/favicon.ico', 204],
    ['GET', '/robots.txt', 200],
    ['GET', '/handle/create', 405],
    ['PUT', '/handle/links/x', 405],
    ['POST', '/handle/craete', 404],
    ['GET', '/handle', 404],
  ])('%s %s is %i without a table read', async (method, path, status) => {
    const calls = interceptStore();
    const reply = await visit(path, { accept: 'text/html' }, method);
    expect([reply.status, calls.length]).toEqual([status, 0]);
    if (status >= 400) expect(reply.json.success).toBe(0);
  });

  test("/ leads to the console, or to rootUrl, or to the host's default", async () => {
    expect(await visit('/')).toMatchObject({ status: 302, location: '/handle/console' });
    const rooted = await serviceForTest({ rootUrl: `${E}/home` });
    await rooted.call('PUT', '/handle/hosts/shop.example', { default: { redirect: `${E}/shop` } });
    expect((await rooted.visit('/')).location).toBe(`${E}/home`);
    expect((await rooted.visit('/', { host: 'shop.example' })).location).toBe(`${E}/shop`);
  });

  test('under a stage, every URL handed out has the prefix', async () => {
    const staged = await serviceForTest({}, { stage: 's' });
    const { result } = await staged.call('POST', '/handle/create', { redirect: E, short: 's', confirm: true });
    expect(result[0].short_url).toMatch(/:\d+\/s\/s$/);
    expect((await staged.visit('/s')).text).toContain('action="/s/s"');
    for (const path of ['', '/']) expect((await staged.visit(path)).location).toBe('/s/handle/console');
    expect((await exchange(new URL(staged.url).origin, 'GET', '/handle/health')).status).toBe(404);
  });

  test('short_url uses the first domain, and no domain may be pointed back at', async () => {
    const hostedZoneId = 'Z123';
    const own = await serviceForTest({
      domains: [
        { name: 's.example', hostedZoneId },
        { name: 't.example', hostedZoneId },
      ],
    });
    expect((await own.call('POST', '/handle/create', { redirect: E, short: 'a' })).result[0].short_url).toBe(
      'https://s.example/a',
    );
    expect((await own.visit('/a', { host: 't.example' })).status).toBe(301);
    expect((await own.call('PATCH', '/handle/links/a', { redirect: 'http://T.example/a' })).status).toBe(400);
  });
});

describe('answers', () => {
  test.each([301, 302, 303, 307, 308])('status %i', async (status) => {
    const code = await create({ status });
    expect((await visit(`/${code}`)).status).toBe(status);
    expect((await visit(`/${code}`, {}, 'POST')).status).toBe(status < 307 ? 405 : status);
    expect((await statistics(code)).total).toBe(1);
  });

  test('mode html is a counted meta refresh in which the target stays text', async () => {
    const code = await create({ redirect: `${E}/?a=1&b="><script>`, mode: 'html' });
    const { status, text } = await visit(`/${code}`);
    expect(status).toBe(200);
    expect(text).toMatch(/http-equiv="refresh" content="0; ?url=https:\/\/example.com\/\?a=1&amp;b=/);
    expect(text).not.toContain('<script>');
    expect((await statistics(code)).total).toBe(1);
  });

  test.each([
    [`${E}/#/album/7`, '?x=1', `${E}/?x=1#/album/7`],
    [`${E}/?flag&q=a%20b+c`, '?t=1&t=2', `${E}/?flag&q=a%20b+c&t=1&t=2`],
    [`${E}/?`, '?q=a+b%2B%26%23%0D%0A', `${E}/?q=a%20b%2B%26%23%0D%0A`],
    [`${E}/#a?b`, '?__proto__=1', `${E}/?__proto__=1#a?b`],
    [`${E}/a`, '', `${E}/a`],
  ])('forward_query on %s with %s', async (redirect, query, location) => {
    expect((await visit(`/${await create({ redirect, forward_query: true })}${query}`)).location).toBe(location);
    expect((await visit(`/${await create({ redirect })}${query}`)).location).toBe(redirect);
  });

  test('HEAD and the preview show the target, and are not counted', async () => {
    const code = await create({ redirect: `${E}/seen`, title: '<b>Bold</b>' });
    for (const head of await times(3, () => visit(`/${code}`, {}, 'HEAD'))) expect(head.location).toBe(`${E}/seen`);
    const preview = await visit(`/${code}+`);
    expect(preview).toMatchObject({ status: 200, text: expect.stringContaining('example.com') });
    expect(preview.text).not.toContain('<b>Bold');
    expect((await statistics(code)).total).toBe(0);
  });

  test('visit, edit, revisit goes to the new target and counts two', async () => {
    const code = await create();
    await visit(`/${code}`);
    await call('PATCH', `/handle/links/${code}`, { redirect: `${E}/new` });
    expect((await visit(`/${code}`)).location).toBe(`${E}/new`);
    expect((await statistics(code)).total).toBe(2);
  });
});

describe('cost', () => {
  const NOON = Date.parse('2030-01-01T12:00:00Z');

  test('a redirect is one read and one small write that holds nothing personal', async () => {
    const still = await serviceForTest({}, { now: () => NOON });
    const code = await still.create();
    await still.visit('/warm-up');
    const calls = interceptStore();
    await still.visit(`/${code}?utm_campaign=${'%C3%A9'.repeat(500)}`, {
      referer: `https://${'a.'.repeat(120)}example/private`,
      'x-forwarded-for': '203.0.113.9',
    });
    expect(calls.map(({ operation, table }) => `${operation} ${table}`)).toEqual(['Get redirects', 'Put visits']);
    const stored = JSON.stringify(await storedItems(still, 'visits'));
    expect(Buffer.byteLength(stored)).toBeLessThan(500);
    for (const personal of ['203.0.113.9', '127.0.0.1', 'private', BROWSER]) expect(stored).not.toContain(personal);
  });

  test('a hot link is served from memory for at most a second, spreads its visits, and later costs one query again', async () => {
    let now = NOON;
    const still = await serviceForTest({}, { now: () => now });
    const code = await still.create();
    const calls = interceptStore();
    for (let click = 0; click < 300; click++) {
      if (click === 100) now += 1000;
      await still.visit(`/${code}`);
    }
    expect(calls.filter(({ operation }) => operation === 'Get').length).toBeLessThan(15);
    expect(new Set((await storedItems(still, 'visits')).map(({ pk }) => pk)).size).toBeGreaterThan(10);

    await still.call('PATCH', `/handle/links/${code}`, { redirect: `${E}/new` });
    now += 1000;
    expect((await still.visit(`/${code}`)).location).toBe(`${E}/new`);
    expect((await still.statistics(code)).total).toBe(301);

    now += 3_600_000;
    await still.statistics(code);
    calls.length = 0;
    expect((await still.statistics(code)).total).toBe(301);
    expect(calls.filter(({ table }) => table === 'visits')).toHaveLength(1);
  });
});
