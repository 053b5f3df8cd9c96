import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { LinkView } from '../../../functions/shared/links/view.js';
import { type Service, serviceForTest, startService } from '../../support/service.js';
import { expectError, json, run, scratchFile } from './command.js';
import { envelope, proxyFor } from './proxy.js';

const TARGET = 'https://example.com/q1%20plan?red+blue#top';

let service: Service;
beforeAll(async () => {
  service = await startService({ defaults: { maxVisits: 100 } }, { stage: 's' });
});
afterAll(() => service.close());

async function stored(code: string): Promise<LinkView> {
  return (await service.call('GET', `/handle/links/${code}`)).result;
}

describe('create', () => {
  it('prints only the short URL, under a stage and with a final slash', async () => {
    const ended = await run({ ...service, url: `${service.url}/` }, 'create', TARGET, '--short', 'plain');
    expect(ended).toEqual({ code: 0, stdout: `${service.url}/plain\n`, stderr: '' });
    expect((await service.visit('/plain')).location).toBe(TARGET);
  });

  it('takes every link option', async () => {
    const flags = `--short full --title Café --tag a --tag b,c --status 307 --mode html --active-from 2038-01-01
      --expires-at 2039-01-01T01:00:00+01:00 --expired-url https://example.com/over --max-visits 3
      --exhausted-url https://example.com/full --confirm --forward-query`;
    expect(await json(service, 'create', TARGET, ...flags.split(/\s+/))).toMatchObject({ short: 'full' });
    expect(await stored('full')).toMatchObject({
      title: 'Café',
      tags: ['a', 'b,c'],
      status: 307,
      mode: 'html',
      active_from: '2038-01-01T00:00:00.000Z',
      expires_at: '2039-01-01T00:00:00.000Z',
      expired_url: 'https://example.com/over',
      max_visits: 3,
      exhausted_url: 'https://example.com/full',
      confirm: true,
      forward_query: true,
    });
  });

  it('replaces a taken code only with --overwrite, and can go without a default', async () => {
    await service.create({ short: 'taken' });
    expectError(await run(service, 'create', TARGET, '--short', 'taken'), 1, 'already taken');
    await json(service, 'create', TARGET, '--short', 'taken', '--overwrite', '--clear', 'max-visits');
    expect(await stored('taken')).toMatchObject({ redirect: TARGET, max_visits: null });
  });

  it('finds the same link again with --reuse', async () => {
    const short = await service.create({ redirect: 'https://example.com/again', ttl: 7200 });
    const again = await json(service, 'create', 'https://example.com/again', '--reuse', '--ttl', '2h');
    expect(again).toMatchObject({ short });
  });
});

describe('show, edit and delete', () => {
  it('shows a link given as its short URL', async () => {
    await service.create({ short: 'shown', title: 'A title', max_visits: 5 });
    const { stdout } = await run(service, 'show', `${service.url}/shown?utm_source=x`);
    expect(stdout).toMatch(/^Title +A title$/m);
    expect(stdout).toMatch(/^Visit limit +0 of 5 used$/m);
    expect(stdout).not.toContain('Expires');
  });

  it('changes what is named, clears what is cleared, and keeps the rest', async () => {
    await service.create({ short: 'edited', title: 'Kept', tags: ['a'], ttl: 600, confirm: true });
    const link = await json(service, 'edit', 'edited', '--redirect', TARGET, '--clear', 'tags,expires-at,confirm');
    expect(link).toMatchObject({ redirect: TARGET, title: 'Kept', tags: [], expires_at: null, confirm: false });
    expect(link).toEqual(await stored('edited'));
  });

  it.each([
    [[], 'Name something to change'],
    [['--title', 'x', '--clear', 'title'], '--title is both given and cleared'],
    [['--clear', 'colour'], 'must be among title, tags'],
  ])('refuses the edit %j', async (flags, words) => {
    expectError(await run(service, 'edit', 'any', ...flags), 2, words);
  });

  it('deletes a link whose code looks like an option', async () => {
    await service.create({ short: '-sale' });
    expect((await run(service, 'delete', '--', '-sale')).stdout).toContain('Deleted -sale');
    expect((await service.visit('/-sale')).status).toBe(410);
  });

  it('exits 4 for an unknown link', async () => {
    expectError(await run(service, 'show', 'nothing'), 4, 'no link with the code "nothing"');
  });
});

describe('list', () => {
  it('filters, stops at the limit and says so', async () => {
    for (const short of ['l1', 'l2', 'l3']) {
      service.clock.advance(10);
      await service.create({ short, tags: ['a b+c'], title: `Listed ${short}` });
    }
    await service.call('DELETE', '/handle/links/l2');
    const codes = async (...flags: string[]): Promise<string[]> =>
      (await json<LinkView[]>(service, 'list', ...flags)).map(({ short }) => short);
    expect(await codes('--tag', 'a b+c')).toEqual(['l3', 'l1']);
    expect(await codes('--search', 'listed L2', '--deleted')).toEqual(['l2']);
    expect(await codes('--tag', 'none')).toEqual([]);

    const { stdout, stderr } = await run(service, 'list', '--limit', '1', '--tag', 'a b+c');
    expect(stdout).toMatch(/^CODE +STATE +VISITS +CREATED +TARGET\nl3 +active +0 +[\d-]+ +https:\/\/example.com\/\n$/);
    expect(stderr).toContain('--all');
  });

  it('joins pages into one array, and goes on past empty ones', async () => {
    const pages = [[], [{ short: 'a' }, { short: 'b' }], [], [{ short: 'c' }]];
    const proxy = await proxyFor(service, () =>
      envelope(200, '', { links: pages.shift(), cursor: pages.length > 0 ? `left${pages.length}` : null }),
    );
    expect(await json(proxy, 'list', '--all')).toEqual([{ short: 'a' }, { short: 'b' }, { short: 'c' }]);
    expect(proxy.seen.at(-1)?.path).toBe('/handle/links?limit=1000&cursor=left1');
  });
});

describe('stats', () => {
  it('counts up to this moment, unless --cached', async () => {
    await service.create({ short: 'counted' });
    await service.visit('/counted', { referer: 'https://m.facebook.com/' });
    await service.statistics('counted');
    service.clock.advance(1000);
    await service.visit('/counted');
    expect(await json(service, 'stats', 'counted', '--cached')).toMatchObject({ total: 1 });
    expect(await json(service, 'stats', 'counted', '--to', '2020-01-01')).toMatchObject({ total: 0 });
    const { stdout } = await run(service, 'stats', 'counted');
    expect(stdout).toContain('counted: 2 visits');
    expect(stdout).toMatch(/social\/facebook +1 +█/);
  });

  it('calls again while the count is not complete', async () => {
    await service.create({ short: 'viral' });
    await service.visit('/viral');
    const partial = [
      envelope(200, '', { total: 0, complete: false }),
      envelope(200, '', { total: 0, complete: false }),
    ];
    const proxy = await proxyFor(service, () => partial.shift());
    expect(await json(proxy, 'stats', 'viral')).toMatchObject({ total: 1, complete: true });
  });
});

describe('qr', () => {
  it('draws the code, or saves the SVG that the service makes', async () => {
    await service.create({ short: 'scan' });
    expect((await run(service, 'qr', 'scan')).stdout).toMatch(/^([█▀▄ ]{29,}\n){15,}http:\S+\/s\/scan\n$/);
    const file = scratchFile('scan.svg');
    await json(service, 'qr', 'scan', '--output', file);
    expect(readFileSync(file, 'utf8')).toBe((await service.call('GET', '/handle/links/scan/qr')).text);
  });
});

describe('cleanup', () => {
  it('deletes old visits and keeps their count', async () => {
    const own = await serviceForTest();
    own.clock.set('2030-01-15T12:00:00Z');
    await own.create({ short: 'old' });
    await own.visit('/old');
    own.clock.set('2030-02-15T12:00:00Z');
    expect((await run(own, 'cleanup')).stdout).toBe('Refreshed 1 link and deleted 1 old visit.\n');
    expect((await own.statistics('old')).total).toBe(1);
  });

  it('calls until it is complete, and adds the reports up', async () => {
    let calls = 0;
    const proxy = await proxyFor(service, () =>
      envelope(200, '', { complete: ++calls === 3, refreshed: 1, deleted: 5 }),
    );
    expect(await json(proxy, 'cleanup')).toEqual({ complete: true, refreshed: 3, deleted: 15 });
  });
});
