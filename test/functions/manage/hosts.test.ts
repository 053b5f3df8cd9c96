import { afterAll, expect, test } from 'vitest';
import { startService } from '../../support/service.js';

const service = await startService({ blockedHosts: ['evil.example'] });
afterAll(service.close);
const { call, create, visit, clock } = service;
const O = 'https://example.org';
const put = (host, body) => call('PUT', `/handle/hosts/${encodeURIComponent(host)}`, body);
const pattern = (path, redirect) => ({ match: 'pattern', path, redirect });

await put('Bücher.example', {
  default: { redirect: `${O}/home`, status: 302 },
  rules: [
    { path: '/sale', redirect: `${O}/old-sale`, active_to: '2020-01-01' },
    { path: '/sale', redirect: `${O}/next-sale`, active_from: '2090-01-01' },
    { path: '/sale', redirect: `${O}/sale`, status: 307 },
    { path: '/café', redirect: `${O}/cafe` },
    { path: '/page?id=7', redirect: `${O}/seven` },
    pattern('^/promo/(.+)$', `${O}/code/{0}`),
    pattern('^/find/([^/]+)(/x)?$', `${O}/?q={0}&more={1}`),
    pattern('^/slow/(a+)+$', `${O}/slow`),
  ],
});
await create({ short: 'sale', redirect: `${O}/link-sale` });
await create({ short: 'shop', redirect: `${O}/link-shop` });

test.each([
  ['/sale', 307, '/sale', 'rule'],
  ['/shop', 301, '/link-shop', 'link'],
  ['/anything/else', 302, '/home', 'default'],
  ['/', 302, '/home', 'default'],
  ['/caf%C3%A9', 301, '/cafe', 'rule'],
  ['/page?x=1&id=7', 301, '/seven', 'rule'],
  ['/page?id=8', 302, '/home', 'default'],
  ['/promo/spring/2', 301, '/code/spring/2', 'rule'],
  ['/promo/a%20b%2F%3F%25%C3%A9%0D%0A', 301, '/code/a%20b%2F%3F%25%C3%A9%0D%0A', 'rule'],
  ['/promo/@evil.example', 301, '/code/@evil.example', 'rule'],
  ['/promo/$&{0}', 301, '/code/$&{0}', 'rule'],
  ['/find/a&admin=1', 301, '/?q=a%26admin%3D1&more=', 'rule'],
  [`/slow/${'a'.repeat(1500)}!`, 302, '/home', 'default'],
])('%s gives %i %s, and trying it says the same', async (path, status, target, outcome) => {
  expect(await visit(path, { host: 'XN--BCHER-KVA.example.:8443' })).toMatchObject({ status, location: O + target });
  expect((await call('POST', '/handle/hosts/xn--bcher-kva.example/try', { path })).result).toMatchObject({
    outcome,
    status,
    redirect: O + target,
  });
});

test('other hosts are untouched', async () => {
  expect((await visit('/sale')).location).toBe(`${O}/link-sale`);
  expect((await visit('/promo/a')).status).toBe(404);
});

test.each([
  [pattern('(', O), 'path: is not an RE2 pattern'],
  [pattern('(a)\\1', O), 'path: is not an RE2 pattern'],
  [pattern('a{1000}b{1000}c{1000}', O), 'path: is too complex'],
  [pattern('a'.repeat(501), O), 'path: must be at most 500'],
  [pattern('(a)', `${O}/{1}`), 'redirect: the placeholder {1} has no group'],
  [pattern('(a)', `${O}/{name}`), 'redirect: {name} is not a placeholder'],
  [pattern('(.*)', `${O}{0}`), 'redirect: the placeholder {0} must come after the host'],
  [pattern('(.*)', 'https://{0}.example.org/'), 'redirect: the placeholder {0} must come after the host'],
  [pattern('(.*)', '{0}://example.org/'), 'redirect: the placeholder {0} must come after the host'],
  [{ path: '/a', redirect: `${O}/{0}` }, 'redirect: the placeholder {0} has no group'],
  [{ path: 'a', redirect: O }, 'path: must start with /'],
  [{ path: '/a', redirect: 'https://evil.example/' }, 'redirect: the host evil.example is blocked'],
  [{ path: '/a', redirect: O, active_from: '2030-01-02', active_to: '2030-01-01' }, 'active_to: must be after'],
])('a bad rule is named: %j', async (rule, message) => {
  const reply = await put('bad.example', { rules: [{ path: '/fine', redirect: O }, rule] });
  expect(reply).toMatchObject({ status: 400, message: expect.stringContaining(`rules[1].${message}`) });
});

test('a default or rule that leads straight back to itself is refused', async () => {
  const home = { redirect: 'https://loop.example/' };
  expect((await put('loop.example', { default: home })).message).toBe('default.redirect: must not lead back to itself');
  expect((await put('loop.example', { rules: [pattern('^/', 'https://loop.example/a')] })).message).toMatch(
    /^rules\[0\]\.redirect: must not/,
  );
  expect((await put('loop.example', { default: home, rules: [{ path: '/', redirect: O }] })).status).toBe(200);
  await call('DELETE', '/handle/hosts/loop.example');
});

test('rules can be read, sent back, listed, tried unsaved and deleted', async () => {
  const { result } = await put('a.example:443', { rules: [{ path: '/a', redirect: O }] });
  const rule = { match: 'exact', path: '/a', redirect: O, status: 301, active_from: null, active_to: null };
  expect(result).toEqual({ host: 'a.example', default: null, rules: [rule] });
  expect((await put('a.example', result)).result).toEqual(result);
  expect((await call('GET', '/handle/hosts')).result.map(({ host }) => host)).toEqual([
    'a.example',
    'xn--bcher-kva.example',
  ]);
  expect((await call('POST', '/handle/hosts/a.example/try', { path: '/a', rules: [] })).result.outcome).toBe('none');
  expect((await visit('/a', { host: 'a.example' })).status).toBe(301);

  await call('DELETE', '/handle/hosts/A.example');
  clock.advance(1000);
  expect((await visit('/a', { host: 'a.example' })).status).toBe(404);
  expect((await call('GET', '/handle/hosts/a.example')).status).toBe(404);
  expect((await put('not a host', {})).status).toBe(400);
});
