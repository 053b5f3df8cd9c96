import { afterAll, describe, expect, test } from 'vitest';
import { startService } from '../../support/service.js';

const service = await startService();
afterAll(service.close);
const { call, create, visit } = service;
const E = 'https://example.com';
const post = (body) => call('POST', '/handle/create', { redirect: E, ...body });
const linkPath = (code) => `/handle/links/${encodeURIComponent(code)}`;

describe('a pasted target', () => {
  test.each([
    '\u200b',
    '\u200c',
    '\u200d',
    '\u200e \u202c',
    '\u2060',
    '\u00ad',
    '\ufe0f',
    '\ufffc',
    '\ufffd',
    '\u2800',
    '\u3164',
  ])('loses %j at both ends', async (unseen) => {
    const url = `${unseen}${E}/report.pdf${unseen}`;
    const { result } = await call('PATCH', linkPath(await create({ redirect: url })), { expired_url: url });
    expect(result).toMatchObject({ redirect: `${E}/report.pdf`, expired_url: `${E}/report.pdf` });
  });

  test("loses them in other shorteners' routes, before a scheme is added", async () => {
    expect((await call('POST', '/urls', { url: `\u200b${E}/a` })).json.url).toBe(`${E}/a`);
    const { json } = await call('POST', '/v1/create', { original_url: `\u200b${E}/b` });
    expect((await visit(`/${json.shortened_url}`)).location).toBe(`${E}/b`);
  });

  test.each([
    `${E}/می\u200cخواهم`,
    `${E}/👩\u200d💻`,
    `${E}/❤\ufe0f`,
    'http://wiki/start',
    'http://build_server:8080/',
    'http://http/',
    'http://https:8443/',
    'http://[::1]:3000/',
    `${E}./a,b`,
    `https://web.archive.org/web/2020/${E}/a`,
    `${E}//https://example.org`,
    `${E}?next=https://example.org`,
  ])('%j is kept', async (redirect) => {
    expect((await post({ redirect })).result?.[0].redirect).toBe(redirect);
  });

  test.each([
    ['https://https://example.com/a', 'scheme twice'],
    ['http://HTTPS://example.com', 'scheme twice'],
    ['https://https//example.com', 'scheme twice'],
    ['https://http:/example.com', 'scheme twice'],
    ['https://https:example.com', 'scheme twice'],
    ['https:https://example.com', 'scheme twice'],
    ['https://www.https://example.com', 'scheme twice'],
    ['https://example.comhttps://example.com', 'scheme twice'],
    ['https://example,com/a', 'comma'],
    ['https://www，example.com', 'comma'],
    ['https://example、com/a', 'comma'],
    ['https://example.com”', 'has a ” in its host'],
    ['https://example.com」', 'has a 」 in its host'],
    ['https://example..com', 'dot too many'],
    ['https://.example.com', 'dot too many'],
    ['https://example;com', 'has a ; in its host'],
    ['https://example.com)', 'has a ) in its host'],
    ['https://example.com&a=1', 'has a & in its host'],
    ['\u200b', 'empty'],
  ])('%j is refused, and the slip is named', async (redirect, slip) => {
    expect(await post({ redirect })).toMatchObject({ status: 400, message: expect.stringContaining(slip) });
  });

  test('with a slip still comes back from our own export', async () => {
    const redirect = 'https://example,com/a\u200b';
    const records = [
      { type: 'link', short: 'ours', redirect, exported: true },
      { type: 'link', short: 'theirs', redirect },
    ];
    await call('POST', '/handle/import', { records });
    expect((await call('GET', linkPath('ours'))).result.redirect).toBe(redirect);
    expect((await call('GET', linkPath('theirs'))).status).toBe(404);
  });
});

describe('a custom code', () => {
  test.each(['구글', 'café', 'меню', '菜单', 'हिन्दी', 'قائمة', 'می\u200cروم'])(
    'may be %s, in either normal form',
    async (code) => {
      const [composed, decomposed] = [code.normalize('NFC'), code.normalize('NFD')];
      const [{ short, short_url }] = (await post({ short: decomposed })).result;
      expect([short, short_url]).toEqual([composed, `${service.url}/${encodeURIComponent(composed)}`]);
      for (const form of [composed, decomposed]) {
        expect((await visit(`/${encodeURIComponent(form)}`)).location).toBe(E);
        expect((await call('PATCH', linkPath(form), { title: form })).result).toMatchObject({ short, title: form });
        expect((await post({ short: form })).status).toBe(409);
      }
      expect((await service.statistics(decomposed)).total).toBe(2);
    },
  );

  test('is taken by an imported one in the other normal form', async () => {
    await call('POST', '/handle/import', { records: [{ type: 'link', short: 'the\u0301', redirect: E }] });
    expect((await post({ short: 'thé' })).status).toBe(409);
  });

  test.each(['a\u200bb', 'a\u200db', '\u3164', 'a\ufe0f', '\u0301a', 'a–b', 'a&b', 'ＡＰＩ'])(
    'may not be %j',
    async (short) => {
      expect(await post({ short })).toMatchObject({ status: 400, message: expect.stringMatching(/^short: /) });
    },
  );
});

describe('a date', () => {
  test.each([
    ['2039-03-01T09:00', '2039-03-01T09:00:00.000Z'],
    ['2039-03-01 09:00', '2039-03-01T09:00:00.000Z'],
    ['2039-03-01T09:00Z', '2039-03-01T09:00:00.000Z'],
    ['2039-03-01T09', '2039-03-01T09:00:00.000Z'],
    ['2039-03-01T09:00+01', '2039-03-01T08:00:00.000Z'],
    ['2039-03-01T09:00:00+0530', '2039-03-01T03:30:00.000Z'],
    ['2039-03-01 09:00:00 -0500', '2039-03-01T14:00:00.000Z'],
    ['2039-03-01T09:00−05:00', '2039-03-01T14:00:00.000Z'],
    ['2039-03-01T09:00:00,5Z', '2039-03-01T09:00:00.500Z'],
    ['2039-03-01 09:00:00 UTC', '2039-03-01T09:00:00.000Z'],
    ['2039-03-01T09:00+01:00[Europe/Paris]', '2039-03-01T08:00:00.000Z'],
    ['20390301', '2039-03-01T00:00:00.000Z'],
    ['20390301T0900', '2039-03-01T09:00:00.000Z'],
    ['20390301T090005Z', '2039-03-01T09:00:05.000Z'],
    ['2039-060', '2039-03-01T00:00:00.000Z'],
    ['2027-W09-1T09:00', '2027-03-01T09:00:00.000Z'],
    ['2026-W53-7', '2027-01-03T00:00:00.000Z'],
    ['2030-W01-1', '2029-12-31T00:00:00.000Z'],
  ])('%s is %s', async (expires_at, stored) => {
    expect((await call('GET', linkPath(await create({ expires_at })))).result.expires_at).toBe(stored);
  });

  test.each([
    '2039-03',
    '2039-0301',
    '2039-366',
    '2027-W53-1',
    '2027-W00-1',
    '2039-03-01T9:00',
    '2039-03-01T09:60',
    '2039-03-01T09:00 CET',
    '2039-03-01T09:00 pm',
    '2039-03-01T09:00[Europe/Paris]',
    '2039-03-01T09:00:00 0100',
    '2000000000',
  ])('%s is refused', async (expires_at) => {
    expect((await post({ expires_at })).status).toBe(400);
  });

  test('that bounds statistics is still YYYY-MM-DD', async () => {
    expect((await call('GET', `/handle/visits/${await create()}?from=2027-W09-1`)).status).toBe(400);
  });
});
