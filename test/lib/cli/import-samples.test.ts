import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { LinkView } from '../../../functions/shared/links/view.js';
import { fixturePath } from '../../support/paths.js';
import { type Service, serviceForTest } from '../../support/service.js';
import { json, run } from './command.js';

const E = 'https://example.org';

function expectedBeside(name: string): Partial<LinkView>[] {
  const links: { id: string; redirect: string; total: number }[] = JSON.parse(
    readFileSync(fixturePath(`${name}.expected.json`), 'utf8'),
  );
  return links.map(({ id, ...rest }) => ({ short: id, ...rest }));
}

const SAMPLES: Record<string, Partial<LinkView>[]> = {
  'goshort.db': expectedBeside('goshort.db'),
  'goshort.sqlite': expectedBeside('goshort.sqlite'),
  'bitly.csv': [
    { short: '3xAbC9z', redirect: `${E}/menu`, title: 'Spring menu', created_at: '2026-03-01T08:30:00.000Z' },
    { short: 'spring-menu', redirect: `${E}/menu` },
    { short: '4Qr7tUv', total: 5 },
  ],
  'distill-backup.csv': [
    { short: 'k3Hq7w', total: 17, spent_visits: 17, max_visits: 20, exhausted_url: `${E}/full` },
    { short: 'P9mmTe', total: 0, created_at: '2025-06-12T08:00:00.000Z' },
  ],
  'distill-import.csv': [
    { short: 'gala', max_visits: 2, exhausted_url: `${E}/sold-out`, expires_at: '2039-03-17T21:05:28.000Z' },
    { short: 'past', state: 'expired', expired_url: `${E}/over` },
    { redirect: `${E}/no-code`, state: 'active' },
  ],
  'dub.csv': [
    { short: 'spring', redirect: `${E}/spring?a=1+2`, total: 1204, tags: ['print', 'a|b'] },
    { short: '-sale', total: 7, tags: expect.arrayContaining(['@home']) },
  ],
  'redirector.json': [],
  'shlink.csv': [
    { short: 'menu', redirect: `${E}/menu?days=1,2`, title: 'Café menu', tags: ['food', 'print'], total: 412 },
    { short: 'jobs', redirect: `${E}/jobs#open`, total: 0, created_at: '2026-03-02T09:00:00.000Z' },
  ],
  'shortio.csv': [{ short: 'Menu', total: 412, tags: ['food', 'print'], expires_at: '2039-01-01T00:00:00.000Z' }],
  'shortstack.csv': [
    { short: '-sale', title: '=1+1', tags: ['a|b', 'c,d'], total: 412, spent_visits: 20, owner: 'ana', status: 307 },
    { short: 'menu', title: "'tis the menu" },
  ],
  'urls.txt': readFileSync(fixturePath('urls.txt'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((redirect) => ({ redirect })),
  'yourls.csv': [
    { short: 'menu', total: 412 },
    { short: 'aB', redirect: `${E}/q1%20plan` },
  ],
};

async function linksOf(service: Service): Promise<LinkView[]> {
  return (await service.call('GET', '/handle/links?limit=1000')).result.links;
}

describe('the samples', () => {
  it.each(Object.entries(SAMPLES))('%s imports, and changes nothing the second time', async (name, expected) => {
    const service = await serviceForTest({ timezone: 'Asia/Taipei' });
    const { imported } = await json(service, 'import', fixturePath(name));
    const links = await linksOf(service);
    expect(links).toHaveLength(expected.length);
    expect(links).toEqual(expect.arrayContaining(expected.map((link) => expect.objectContaining(link))));

    expect(await json(service, 'import', fixturePath(name))).toMatchObject({ imported: 0, unchanged: imported });
    expect(await linksOf(service)).toEqual(links);
  });

  it("takes in SQLite's log, and reports a code that is a path of the service", async () => {
    const service = await serviceForTest();
    const { code, stderr } = await run(service, 'import', fixturePath('goshort-running.sqlite'));
    expect(stderr).toMatch(/^id new: short: new is a path of the service.*\nNote: .*-wal are included/);
    expect([code, await linksOf(service)]).toMatchObject([3, [{ short: 'old', total: 21 }]]);
  });

  it("brings redirector's rules into force", async () => {
    const service = await serviceForTest();
    await json(service, 'import', fixturePath('redirector.json'));
    const visit = (path: string): Promise<unknown> => service.visit(path, { host: 'old.example' });
    expect(await visit('/docs/intro')).toMatchObject({ status: 308, location: `${E}/manual/intro` });
    expect(await visit('/other')).toMatchObject({ status: 301, location: `${E}/` });
  });

  it("resolves both of a Bitly row's links, and counts its clicks once", async () => {
    const service = await serviceForTest();
    await json(service, 'import', fixturePath('bitly.csv'));
    expect((await linksOf(service)).reduce((sum, { total }) => sum + total, 0)).toBe(1204 + 5);
    for (const path of ['/3xAbC9z', '/spring-menu']) expect((await service.visit(path)).location).toBe(`${E}/menu`);
  });

  it("reads goshort's days in the service's zone, unless --timezone names another", async () => {
    const service = await serviceForTest({ timezone: 'Asia/Taipei' });
    const notes = async (...flags: string[]): Promise<string> =>
      String((await json(service, 'import', fixturePath('goshort.sqlite'), '--dry-run', ...flags)).notes);
    expect(await notes()).not.toContain('--timezone');
    expect(await notes('--timezone', 'UTC')).toContain('--timezone');
  });
});
