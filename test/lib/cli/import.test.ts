import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { LinkView } from '../../../functions/shared/links/view.js';
import { type Service, serviceForTest, startService } from '../../support/service.js';
import { backupOf, ended, expectError, json, run, scratchFile, start } from './command.js';
import { envelope, proxyFor } from './proxy.js';

const E = 'https://example.com';

let service: Service;
beforeAll(async () => {
  service = await startService();
});
afterAll(() => service.close());

function csv(...rows: string[]): string {
  return scratchFile('links.csv', ['short,url,visits', ...rows, ''].join('\n'));
}

async function stored(code: string): Promise<LinkView | undefined> {
  return (await service.call('GET', `/handle/links/${code}`)).result;
}

describe('rows', () => {
  it('reports the bad ones in order, with place and cause, and imports the rest', async () => {
    const file = csv(`r1,${E}/1,412`, 'r2,ftp://example.com/,0', 'r3,,0', `r4,${E}/4,0`);
    const { code, stdout, stderr } = await run(service, 'import', file);
    expect(stderr).toMatch(/^line 3 \(r2\): redirect: the scheme ftp: is not allowed.*\nline 4: has no target URL\n$/);
    expect(stdout).toMatch(/\nRead 4 rows as \S+: 2 imported, 2 failed\.\n$/);
    expect(code).toBe(3);
    expect([await stored('r1'), await stored('r4')]).toMatchObject([{ total: 412 }, { total: 0 }]);
  });

  it('never merges codes that differ in case', async () => {
    await json(service, 'import', csv(`aB,${E}/one,1`, `Ab,${E}/two,2`));
    expect([await stored('aB'), await stored('Ab')]).toMatchObject([
      { redirect: `${E}/one` },
      { redirect: `${E}/two` },
    ]);
  });

  it('replaces a link only with --overwrite', async () => {
    await service.create({ short: 'mine', redirect: `${E}/old` });
    const file = csv(`mine,${E}/new,7`);
    const { code, stdout } = await run(service, 'import', file, '--json');
    expect(JSON.parse(stdout).problems).toEqual([
      { where: 'line 2', status: 'exists', name: 'mine', cause: expect.stringContaining('already taken') },
    ]);
    expect([code, (await stored('mine'))?.redirect]).toEqual([3, `${E}/old`]);
    expect(await json(service, 'import', file, '--overwrite')).toMatchObject({ overwritten: 1 });
    expect(await stored('mine')).toMatchObject({ redirect: `${E}/new`, total: 7 });
  });

  it('keeps a U+FFFD that is part of the data', async () => {
    await json(service, 'import', backupOf([{ type: 'link', short: 'fffd', redirect: E, title: 'Caf\ufffd' }]));
    expect((await stored('fffd'))?.title).toBe('Caf\ufffd');
  });

  it('lets a record that spoils a whole request fail alone', async () => {
    const link = { type: 'link', redirect: E };
    const file = backupOf([
      { ...link, short: 'before' },
      { ...link, tags: JSON.parse('['.repeat(20) + ']'.repeat(20)) },
      { ...link, title: 'x'.repeat(4_200_000) },
      { ...link, short: 'after' },
    ]);
    const { stdout, stderr } = await run(service, 'import', file);
    expect(stderr).toMatch(/^line 3: record: must be nested.*\nline 4: record: must be at most \d+ bytes\n$/);
    expect(stdout).toContain('2 imported, 2 failed');
  });

  it('holds back a link whose history is wrong', async () => {
    const file = backupOf([
      { type: 'history', short: 'torn', history: 'h', days: { '2026-01-01': { total: -1 } } },
      { type: 'link', short: 'torn', history: 'h', redirect: E, visits: 5 },
    ]);
    const { stdout, stderr } = await run(service, 'import', file);
    expect(stderr).toContain('line 3: its history at line 2 is wrong');
    expect(stdout).toContain('Read 1 row as backup: 0 imported, 1 failed');
    expect(await stored('torn')).toBeUndefined();
  });
});

describe('files', () => {
  it('are read as --format, --encoding and --date-order say', async () => {
    const text = `short,url,title,created_at\nflags,${E},\xcc\xe5\xed\xfe,03/04/2026\n`;
    const file = scratchFile('links.txt', Buffer.from(text, 'latin1'));
    const flags = ['--format', 'csv', '--encoding', 'windows-1251'];
    expect((await run(service, 'import', file, ...flags)).stderr).toMatch(/line 2: .*03\/04\/2026.*--date-order/);
    await json(service, 'import', file, ...flags, '--date-order', 'dmy');
    expect(await stored('flags')).toMatchObject({ title: 'Меню', created_at: '2026-04-03T00:00:00.000Z' });
  });

  it('that cannot be read end in one line', async () => {
    expectError(await run(service, 'import', scratchFile('none.csv')), 1, 'no such file');
  });
});

describe('a dry run', () => {
  it('writes nothing, and foresees a clash between batches', async () => {
    const own = await serviceForTest();
    const rows = Array.from({ length: 1000 }, (_, row) => `d${row},${E}/${row},1`);
    const { code, stdout, stderr } = await run(own, 'import', csv(...rows, `d0,${E}/other,1`), '--dry-run');
    expect(stdout).toContain('1,000 would be imported, 1 already taken');
    expect([code, stderr]).toEqual([3, 'line 1002: d0 is taken by an earlier row\n']);
    for (const table of ['redirects', 'statistics'] as const) {
      expect((await own.services.store.scan(table, {})).items).toEqual([]);
    }
  });
});

describe('an interrupted import', () => {
  it('sends postponed records again, in their order', async () => {
    const proxy = await proxyFor(service, async ({ path, body }, forward) => {
      if (path !== '/handle/import') return undefined;
      const [first, ...rest] = JSON.parse(body).records;
      const saved = JSON.parse((await forward({ body: JSON.stringify({ records: [first] }) })).text ?? '').result;
      return envelope(200, '', [...saved, ...rest.map(() => ({ status: 'postponed' }))]);
    });
    const { stdout, stderr } = await run(proxy, 'import', csv(`p1,${E},1`, `p2,${E}/first,2`, `p2,${E}/second,3`));
    expect(stdout).toContain('2 imported, 1 already taken');
    expect(stderr).toMatch(/^line 4: /);
    expect((await stored('p2'))?.redirect).toBe(`${E}/first`);
  });

  it('duplicates no link and no count when it is killed and run again', async () => {
    const own = await serviceForTest();
    // Rows without a code are the ones that could come back under a second.
    const file = csv(...Array.from({ length: 60 }, (_, row) => `${row % 2 ? `k${row}` : ''},${E}/${row},3`));
    const proxy = await proxyFor(own, async ({ path, body }, forward) => {
      if (path !== '/handle/import') return undefined;
      await forward({ body: JSON.stringify({ records: JSON.parse(body).records.slice(0, 25) }) });
      child.kill('SIGKILL');
      return 'hang up';
    });
    const child = start(proxy, 'import', file);
    expect((await ended(child)).code).toBeNull();

    expect(await json(own, 'import', file)).toMatchObject({ imported: 35, unchanged: 25 });
    const links = await json<LinkView[]>(own, 'list', '--all');
    expect(links.map(({ total }) => total)).toEqual(new Array<number>(60).fill(3));
  });
});
