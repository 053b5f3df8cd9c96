import { afterAll, expect, test } from 'vitest';
import { startService, TEAM } from '../../support/service.js';

const service = await startService(
  {
    apiKeys: [...TEAM.apiKeys, { name: 'board', role: 'viewer' }],
    domains: [{ name: 's.example', hostedZoneId: 'Z0123456789ABC' }],
  },
  { stage: 'live' },
);
afterAll(service.close);
const { call, create } = service;
const E = 'https://example.com';

await create({ short: 'menu', title: 'Café Zürich: winter card', tags: ['Newsletter', 'Été'] });
await create({ short: 'menu2', title: 'Łódź Straße' });
await create({ short: '구글', redirect: `${E}/wiki/K%C3%B6ln%20Dom?q=100%` });
await create({ short: 'books', redirect: 'https://xn--bcher-kva.example/', title: 'Ann’s shelf' });
await create({ short: 'tokyo', redirect: `${E}/東京` });
for (const short of ['vault1', 'vault2', 'vault3']) await create({ short, redirect: `${E}/hidden`, max_visits: 1 });

const page = async (query, key = 'admin') =>
  (await call('GET', `/handle/links?${new URLSearchParams(query)}`, undefined, { key })).result;
const found = async (query, key?) => (await page(query, key)).links.map(({ short }) => short).sort();

test.each([
  ['https://s.example/menu', ['menu']],
  ['S.EXAMPLE/MENU/', ['menu']],
  ['<http://s.example/menu?utm_source=x>', ['menu']],
  [`${service.url}/menu+`, ['menu']],
  ['https://s.example/%EA%B5%AC%EA%B8%80', ['구글']],
  ['/menu', ['menu']],
  ['https://other.example/menu', []],
  ['menu', ['menu', 'menu2']],
  ['newsletter', ['menu']],
  ['cafe', ['menu']],
  ['ZU\u0308RICH', ['menu']],
  ['  winter\u200b  café ', ['menu']],
  ['card newsletter example', ['menu']],
  ['winter summer', []],
  ['lodz strasse', ['menu2']],
  ["ann's", ['books']],
  ['köln dom', ['구글']],
  ['K%C3%B6ln', ['구글']],
  ['100%', ['구글']],
  ['bücher.example', ['books']],
  ['xn--bcher', ['books']],
  ['%E6%9D%B1%E4%BA%AC', ['tokyo']],
  ['"winter card"', ['menu']],
  ['„Zürich“, (café)', ['menu']],
  ['#newsletter', ['menu']],
  ['menu2.', ['menu2']],
  ['.card', []],
  ['""', []],
  ['.*', []],
])('%j finds %j', async (q, codes) => {
  expect(await found({ q })).toEqual(codes);
});

test.each([
  ['NEWSLETTER', ['menu']],
  ['e\u0301te\u0301', ['menu']],
  ['ete', []],
  ['news', []],
])('the tag %j finds %j', async (tag, codes) => {
  expect(await found({ tag })).toEqual(codes);
});

test("urlsh's keyword is in any case too", async () => {
  for (const query of ['keyword=NEWSLETTER', 'keyword=NEWSLETTER&short_code=menu'])
    expect((await call('GET', `/api/admin/urls?${query}`)).json.urls).toMatchObject([{ short_code: 'menu' }]);
});

test("neither a viewer's results nor their cursor tell what a guarded link's target holds", async () => {
  expect(await found({ q: 'hidden' })).toHaveLength(3);
  expect(await found({ q: 'vault' }, 'board')).toHaveLength(3);
  for (const q of ['hidden', 'vault1 hidden'])
    expect(await page({ q, limit: 1 }, 'board')).toEqual({ links: [], cursor: null });
});
