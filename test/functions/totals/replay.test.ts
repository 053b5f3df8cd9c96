import { expect, test } from 'vitest';
import { replayQueue } from '../../../functions/totals/replay.js';
import { serviceForTest, times } from '../../support/service.js';
import { interceptStore, storeError } from '../../support/store-mock.js';

const CLICK_TIME = '2030-01-31T21:30:00Z';
const REFUSED = storeError('AccessDeniedException', 400);

const isVisitWrite = ({ operation, table }) => operation === 'Put' && table === 'visits';

/** A link with four clicks that the table seemed to refuse. It stored two of them all the same. */
async function withQueuedClicks() {
  const service = await serviceForTest({ hourlyThreshold: 1 });
  service.clock.set(CLICK_TIME);
  await service.create({ short: 'menu' });
  let writes = 0;
  const calls = interceptStore(async (call, send) => {
    if (!isVisitWrite(call)) return send();
    if (writes++ % 2 === 0) await send();
    throw REFUSED;
  });
  await times(4, () => service.visit('/menu?utm_source=poster'));
  calls.restore();
  const visits = service.logs.filter(({ message }) => message === 'Visit queued').map(({ visit }) => visit);
  expect(visits).toHaveLength(4);
  return { ...service, visits };
}

async function passWatermark(service) {
  service.clock.advance(3_600_000);
  await service.visit('/menu');
  service.clock.advance(60_000);
  await service.statistics('menu');
}

async function passCleanup(service) {
  await passWatermark(service);
  service.clock.advance(70 * 86_400_000);
  await service.call('POST', '/handle/cleanup');
}

async function expectCountedOnce(service) {
  const day = 'from=2030-01-31&to=2030-01-31';
  const { hours, utm_sources, total } = await service.statistics('menu', day);
  expect([hours[21], utm_sources]).toEqual([4, [{ name: 'poster', count: 4 }]]);
  expect((await service.call('GET', '/handle/links/menu')).result.total).toBe(total);
  expect((await service.call('GET', `/handle/report?${day}`)).result.total).toBe(total);
}

test.each([
  ['at once', async () => undefined],
  ['after the watermark has passed it', passWatermark],
  ['after a cleanup has passed it', passCleanup],
  ['after the clock was set back', async ({ clock }) => clock.advance(-3_600_000)],
])('a queued visit that comes %s counts once, in its own hour, however often it comes', async (_, wait) => {
  const service = await withQueuedClicks();
  await service.migration.run();
  await wait(service);
  // Each comes twice in one batch, to two instances at once.
  const twice = { drain: (settle) => settle([...service.visits, ...service.visits]) };
  const deliverAgain = () => times(2, () => replayQueue({ ...service.services, queue: twice }, () => false));
  await deliverAgain();
  await service.replay.run();
  await expectCountedOnce(service);

  service.clock.advance(70 * 86_400_000);
  await service.call('POST', '/handle/cleanup');
  await deliverAgain();
  await service.replay.run();
  await expectCountedOnce(service);
  await service.services.queue.drain(
    async (left) => expect.unreachable(`${left.length} visits are still queued`),
    () => false,
  );
});

test.each([
  ['before its write', false],
  ['after its write', true],
])('a replay that dies %s is finished by the next', async (_, written) => {
  const service = await withQueuedClicks();
  await passWatermark(service);
  for (const pause of [0, 20_000, 20_000]) {
    service.clock.advance(pause);
    const calls = interceptStore(async (call, send) => {
      if (!isVisitWrite(call)) return send();
      if (written) await send();
      throw REFUSED;
    });
    await service.replay.run().catch(() => undefined);
    calls.restore();
    await service.statistics('menu');
  }
  service.clock.advance(30_000);
  await service.replay.run();
  await expectCountedOnce(service);
});

test('a queued visit that cannot be stored stays in the queue, and holds back no other', async () => {
  const service = await withQueuedClicks();
  const { store, queue } = service.services;
  await service.create({ short: 'early' });
  const stuck = { ...service.visits[0], pk: 'early', sk: '2030-01-01T00:00:00.000Z#000000000000' };
  await store.put('statistics', { pk: 'early', sk: `cleaned#early ${stuck.sk} 0`, tokens: Buffer.from('junk') });
  await queue.send(stuck);
  await service.replay.run();
  await expectCountedOnce(service);
  expect(service.logs).toContainEqual(expect.objectContaining({ message: 'Queued visit not stored', code: 'early' }));
  const left = [];
  await queue.drain(
    async (visits) => visits.map((visit) => !left.push(visit)),
    () => false,
  );
  expect(left).toEqual([stuck]);
});
