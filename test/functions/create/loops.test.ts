import { afterAll, expect, test } from 'vitest';
import { startService, TEAM } from '../../support/service.js';

const service = await startService(TEAM, { stage: 'live' });
afterAll(service.close);
const { call, create, visit, url: B } = service;
const E = 'https://example.com';
const post = (body, key = 'admin') => call('POST', '/handle/create', body, { key });
const LOOP = { status: 400, text: expect.stringContaining('would make a loop') };

test('two links may not lead to each other, by any route', async () => {
  await create({ short: 'la', redirect: `${B}/lb` });
  expect((await post({ short: 'lb', redirect: `${B}/la` })).message).toBe(
    'redirect: would make a loop: the link la leads back to lb',
  );
  expect(await call('POST', '/urls', { key: 'lb', url: `${B}/la` })).toMatchObject(LOOP);
  expect(await call('POST', '/api/short', { id: 'lb', url: E, url_expired: `${B}/la` })).toMatchObject(LOOP);
  await create({ short: 'lb' });
  expect(await post({ short: 'lb', redirect: `${B}/la`, overwrite: true })).toMatchObject(LOOP);
  expect(await call('PATCH', '/handle/links/lb', { redirect: `${B}/la` })).toMatchObject(LOOP);
  expect(await call('PATCH', '/handle/links/lb', { rules: [{ device: ['ios'], redirect: `${B}/la` }] })).toMatchObject(
    LOOP,
  );
  expect(await call('PUT', '/urls/lb', { url: `${B}/la` })).toMatchObject(LOOP);
  expect((await visit('/lb')).location).toBe(`${E}/`);
});

test("a chain is followed as visitors are forgiven, and through others' links, which are not named", async () => {
  await create({ short: 'First', redirect: `${B}/SECOND–HOP).` }, 'shop');
  await create({ short: 'Second-Hop', exhausted_url: `${B}/third&utm_source=x` }, 'shop');
  const reply = await post({ short: 'Third', redirect: `${B}/first/` }, 'press');
  expect(reply).toMatchObject(LOOP);
  expect(reply.message).not.toMatch(/second/i);
});

test('what only looks like a loop is allowed', async () => {
  await create({ short: 'end' });
  await create({ short: 'END', redirect: `${B}/end` });
  await create({ short: 'both', redirect: `${B}/END`, expired_url: `${B}/end` });
  await create({ short: 'peek', redirect: `${B}/peek+` });
  await create({ short: 'away', redirect: `${E}/away` });
  expect((await visit('/END')).location).toBe(`${B}/end`);
});

test('a deleted link ends a chain, and is not restored into a loop', async () => {
  await create({ short: 'ra', redirect: `${B}/rb` });
  await call('DELETE', '/handle/links/ra');
  await create({ short: 'rb', redirect: `${B}/ra` });
  expect(await call('POST', '/handle/links/ra/restore')).toMatchObject(LOOP);
  expect((await visit('/ra')).status).toBe(410);
});

test('a batch whose links make a loop together saves nothing', async () => {
  const batch = [
    { short: 'ba', redirect: `${B}/BB` },
    { short: 'Bb', redirect: `${B}/bc` },
    { short: 'bc', redirect: `${B}/ba` },
  ];
  const reply = await call('POST', '/handle/batch-create', batch);
  expect(reply).toMatchObject({ status: 400, message: expect.stringMatching(/^\[2\]\.redirect: would make a loop/) });
  expect((await visit('/ba')).status).toBe(404);
});

test('an import leaves out the link that closes a loop, and a dry run says so', async () => {
  const records = [
    { type: 'link', short: 'ia', redirect: `${B}/ib` },
    { type: 'link', short: 'ib', redirect: `${B}/ia` },
  ];
  for (const dry_run of [true, false]) {
    const { text } = await call('POST', '/handle/import', { records, dry_run });
    expect(text.match(/would make a loop: the link \w+/g)).toEqual(['would make a loop: the link ia']);
  }
  expect([(await visit('/ia')).status, (await visit('/ib')).status]).toEqual([301, 404]);
});

test('a loop that our own export holds comes back, can be edited, and traps no check', async () => {
  const records = ['oa', 'ob', 'oc'].map((short) => ({
    type: 'link',
    short,
    redirect: `${B}/${{ oa: 'ob', ob: 'oa', oc: 'oc' }[short]}`,
    exported: true,
  }));
  await call('POST', '/handle/import', { records });
  expect((await call('PATCH', '/handle/links/ob', { title: 'Old' })).status).toBe(200);
  expect((await visit('/oc')).status).toBe(404);
  expect((await post({ short: 'into', redirect: `${B}/oa` })).status).toBe(201);
});

test('a generated code that would close a loop is passed over', async () => {
  await create({ short: 'next', redirect: `${B}/b` });
  expect((await call('POST', '/urls', { url: `${B}/next` })).json.key).toBe('c');
});

test('a chain too long to follow is refused', async () => {
  const records = Array.from({ length: 201 }, (_, index) => ({
    type: 'link',
    short: `hop${index}`,
    redirect: `${B}/hop${index + 1}`,
  }));
  await call('POST', '/handle/import', { records });
  expect(await post({ redirect: `${B}/hop0` })).toMatchObject({
    status: 400,
    text: expect.stringContaining('more than 200'),
  });
});
