import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { linkKey } from '../../../functions/shared/links/table.js';
import { temporaryFolder } from '../../support/folder.js';
import { serviceForTest, startService, times } from '../../support/service.js';

const RIGHT = '2030-03-10T12:00:00Z';

async function clickAndSettle(service, time) {
  service.clock.set(time);
  await service.visit('/menu');
  service.clock.advance(60_000);
  expect((await service.statistics('menu')).total).toBe(1);
}

async function expectAllCounted(service) {
  service.clock.set(RIGHT);
  await times(20, () => service.visit('/menu'));
  await service.totals.run();
  expect((await service.call('GET', '/handle/links/menu')).result.total).toBe(21);
  for (const time of [RIGHT, '2030-04-01T03:00:00Z', '2031-06-01T03:00:00Z']) {
    service.clock.set(time);
    await service.call('POST', '/handle/cleanup');
    const { total, hours } = await service.statistics('menu');
    expect([total, hours[12]]).toEqual([21, 20]);
    expect((await service.statistics('menu', 'from=2030-03-10&to=2030-03-10')).hours[12]).toBe(20);
  }
  expect((await service.call('GET', '/handle/visits/menu/log')).result.visits).toEqual([]);
}

test.each(['2030-03-10T13:00:00Z', '2031-02-10T13:00:00Z'])(
  'clicks count, in their own hour, after the clock is set back from %s',
  async (fast) => {
    const service = await serviceForTest();
    await service.create({ short: 'menu' });
    await clickAndSettle(service, fast);
    await expectAllCounted(service);
  },
);

test('and when it is set back across a restart', async () => {
  const place = { dataFolder: temporaryFolder(), tablePrefix: `test-${randomUUID()}` };
  const first = await startService({}, place);
  await first.create({ short: 'menu' });
  await clickAndSettle(first, '2030-03-10T13:00:00Z');
  await first.close();
  await expectAllCounted(await serviceForTest({}, place));
});

test('a watermark that was stored without countedUntil is made known at the next refresh', async () => {
  const service = await serviceForTest();
  await service.create({ short: 'menu' });
  await clickAndSettle(service, '2030-03-10T13:00:00Z');
  await service.services.store.update('redirects', linkKey('menu'), { UpdateExpression: 'REMOVE countedUntil' });
  service.clock.set(RIGHT);
  await service.statistics('menu');
  await expectAllCounted(service);
});

test('the overview follows a deletion that is made after the clock was set back', async () => {
  const service = await serviceForTest();
  await service.create({ short: 'menu' });
  await clickAndSettle(service, '2030-03-10T13:00:00Z');
  await service.totals.run();
  service.clock.set(RIGHT);
  await service.call('DELETE', '/handle/links/menu');
  await service.totals.run();
  expect((await service.call('GET', '/handle/overview')).result).toMatchObject({ links: 0, visits: 1, top_links: [] });
});
