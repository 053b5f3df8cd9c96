import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type Service, serviceForTest, startService } from '../../support/service.js';
import { interceptStore, storeError } from '../../support/store-mock.js';
import { expectError, json, run, scratchFile } from './command.js';

let service: Service;

beforeAll(async () => {
  service = await startService();
  service.clock.set('2026-03-10T12:00:00Z');
  await service.create({ short: 'fair', title: '=Fair', tags: ['spring'] });
  await service.create({ short: 'gone', tags: ['spring'] });
  await service.create({ short: 'other' });
  for (const path of ['/fair?utm_source=poster', '/fair', '/gone', '/other']) await service.visit(path);
  await service.visit('/fair', { 'user-agent': 'curl/8' });
  await service.call('DELETE', '/handle/links/gone');
  await service.visit('/gone');
  service.clock.advance(2000);
  await service.totals.run();
});

afterAll(() => service.close());

describe('report', () => {
  it("prints a tag's visits by people, and says what deleted links add", async () => {
    const { stdout } = await run(service, 'report', '--tag', 'spring', '--no-bots', '--from', '2026-03-01');
    expect(stdout).toContain('Tag spring from 2026-03-01: 3 visits by people');
    expect(stdout).toContain('includes 1 visit to 1 deleted link');
    expect(stdout).toMatch(/fair +2 +=Fair\n +gone +1 +\(deleted\)/);
    expect(await json(service, 'report')).toMatchObject({ total: 5, bots: 1, turned_away: 1 });
  });

  it('writes CSV by link to a file, or by day to standard output', async () => {
    const file = scratchFile('report.csv');
    expect(await json(service, 'report', '--tag', 'spring', '--output', file)).toMatchObject({ total: 4, links: 2 });
    expect(parse(readFileSync(file), { bom: true, columns: true })).toMatchObject([
      { short: 'fair', title: "'=Fair", visits: '3', bots: '1' },
      { short: 'gone', visits: '1', turned_away: '1', deleted: 'true' },
    ]);
    const { stdout } = await run(service, 'report', '--by', 'day', '--from', '2026-03-09', '--to', '2026-03-10');
    expect(stdout.trim()).toBe('day,visits\r\n2026-03-09,0\r\n2026-03-10,5');
  });

  it('asks again for a page whose visits were not all counted', async () => {
    const own = await serviceForTest();
    await own.visit(`/${await own.create()}`);
    await own.totals.run();
    let failures = 1;
    interceptStore(({ operation, table }, send) => {
      if (operation === 'Query' && table === 'visits' && failures-- > 0) throw storeError('ValidationException', 400);
      return send();
    });
    expect(await json(own, 'report')).toMatchObject({ total: 1, complete: true });
  });

  it('refuses an empty tag, which would cover every link', async () => {
    expectError(await run(service, 'report', '--tag', ''), 2, '--tag');
  });
});

it('stats counts people only on request, and shows placements and who was turned away', async () => {
  const { stdout } = await run(service, 'stats', 'fair', '--no-bots');
  expect(stdout).toContain('fair: 2 visits by people');
  expect(stdout).toMatch(/utm_source.*\n +poster +1/);
  expect((await run(service, 'stats', 'gone')).stdout).toContain('1 more turned away');
});
