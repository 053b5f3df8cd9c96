import { afterAll, describe, expect, test } from 'vitest';
import { serviceForTest, startService, TEAM, times } from '../../support/service.js';
import { interceptStore } from '../../support/store-mock.js';

const service = await startService(TEAM);
afterAll(service.close);
const { call, create, visit } = service;
const E = 'https://example.com';

const ROUTES = {
  create: (short, key) => call('POST', '/handle/create', { short, redirect: `${E}/${key}` }, { key }),
  overwrite: (short, key) =>
    call('POST', '/handle/create', { short, redirect: `${E}/${key}`, overwrite: true }, { key }),
  urls: (short, key) => call('POST', '/urls', { key: short, url: `${E}/${key}` }, { key }),
  short: (id, key) => call('POST', '/api/short', { id, url: `${E}/${key}` }, { key }),
};

describe.each(['urls', 'short'])('a deleted code, through %s,', (route) => {
  test('belongs to whoever takes it', async () => {
    const code = await create({ short: `promo-${route}` }, 'press');
    const path = `/handle/links/${code}`;
    await call('DELETE', path, undefined, { key: 'press' });
    expect((await ROUTES[route](code, 'shop')).status).toBe(409);
    expect((await ROUTES[route](code, 'admin')).status).toBe(200);

    expect((await call('GET', path)).result).toMatchObject({ owner: 'admin', state: 'active', redirect: `${E}/admin` });
    expect((await call('GET', path, undefined, { key: 'press' })).status).toBe(404);
    expect((await call('PATCH', path, { redirect: E }, { key: 'press' })).status).toBe(404);
    expect((await ROUTES.overwrite(code, 'press')).status).toBe(409);
    expect((await call('GET', `/handle/links?deleted=1&q=${code}`, undefined, { key: 'press' })).result.links).toEqual(
      [],
    );
  });

  test('never ends up with one owner and the target of another', async () => {
    await times(5, async (round) => {
      const code = await create({ short: `race-${route}-${round}` }, 'press');
      await call('DELETE', `/handle/links/${code}`);
      const replies = await Promise.all(['admin', 'press'].map((key) => ROUTES[route](code, key)));
      const { owner, redirect } = (await call('GET', `/handle/links/${code}`)).result;
      if (owner === 'admin') expect(redirect).toBe(`${E}/admin`);
      // Distill's create is an upsert, by which an admin may retarget a live link.
      if (route === 'urls') expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
      else expect(replies[0].status).toBe(200);
    });
  });
});

describe("an author cannot capture another owner's visitors", async () => {
  for (const short of ['menu', 'SummerFair', 'café', 'straße', 'gone']) await create({ short }, 'shop');
  await call('DELETE', '/handle/links/gone');
  await call('POST', '/handle/import', { records: [{ type: 'link', short: 'OldPoster', redirect: E }] });

  test.each([
    'MENU',
    'menu_',
    'Menu--',
    'ｍｅｎｕ',
    'summerfair',
    'SUMMERFAIR_',
    'CAFE\u0301',
    'STRASSE',
    'GONE',
    'oldposter',
  ])('with %s, by any route', async (short) => {
    for (const send of Object.values(ROUTES)) expect((await send(short, 'press')).status).toBe(409);
    const { result } = await call('POST', '/handle/batch-create', [{ short, redirect: E }], { key: 'press' });
    expect(result[0].error).toContain("another owner's code");
    expect((await visit(`/${encodeURIComponent(short)}`)).status).toBe(short === 'GONE' ? 410 : 301);
  });

  test('with the capitals of a generated code', async () => {
    const own = await serviceForTest({ ...TEAM, codes: { alphabet: 'abc' } });
    const short = (await own.create({}, 'shop')).toUpperCase();
    expect((await own.call('POST', '/handle/create', { short, redirect: E }, { key: 'press' })).status).toBe(409);
  });

  test('with a code that is generated for them', async () => {
    const own = await serviceForTest({ ...TEAM, codes: { strategy: 'sequential', alphabet: 'aAbBc', length: 1 } });
    await own.create({ short: 'a' }, 'shop');
    await own.create({ short: 'B' }, 'shop');
    expect(await own.create({}, 'press')).toBe('c');
  });

  test('by bringing back a link that was deleted first, though a delete beside a live link can be undone', async () => {
    const restore = (code, key) => call('POST', `/handle/links/${code}/restore`, undefined, { key });
    for (const short of ['SALE', 'shoes']) await create({ short }, 'press');
    await call('DELETE', '/handle/links/SALE');
    for (const short of ['sale', 'SHOES']) await create({ short });
    await call('DELETE', '/handle/links/shoes');

    expect((await restore('SALE', 'press')).status).toBe(409);
    for (const send of Object.values(ROUTES)) expect((await send('SALE', 'press')).status).toBe(409);
    expect((await restore('shoes', 'press')).status).toBe(200);
    expect((await restore('SALE', 'admin')).status).toBe(200);
  });

  test('in a race', async () => {
    await times(8, async (round) => {
      const [press, shop] = await Promise.all([
        ROUTES.create(`gala${round}`, 'press'),
        ROUTES.create(`GALA${round}`, 'shop'),
      ]);
      expect([press.status, shop.status].sort()).toEqual([201, 409]);
    });
  });

  test('while the other link is being saved, and a save that failed frees the code after a minute', async () => {
    const during = [];
    const calls = interceptStore(async ({ input }, send) => {
      if (input.Item?.pk !== 'link#fair') return send();
      if (during.length === 0) during.push((await ROUTES.create('FAIR', 'press')).status);
      throw new Error('lost');
    });
    await ROUTES.create('fair', 'shop');
    calls.restore();
    expect(during).toEqual([409]);
    service.clock.advance(61_000);
    expect((await ROUTES.create('FAIR', 'press')).status).toBe(201);
  });

  test('though one owner may have both, an admin may add any, and each stays editable', async () => {
    expect((await ROUTES.create('Menu', 'shop')).status).toBe(201);
    expect((await ROUTES.create('mENU', 'admin')).status).toBe(201);
    expect((await ROUTES.overwrite('Menu', 'shop')).status).toBe(201);
    expect((await ROUTES.create('menu-2', 'press')).status).toBe(201);
  });
});
