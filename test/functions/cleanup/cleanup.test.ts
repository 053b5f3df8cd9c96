import { InvokeCommand, LambdaClient } from '@aws-sdk/client-lambda';
import { mockClient } from 'aws-sdk-client-mock';
import { expect, onTestFinished, test } from 'vitest';
import { createHandler } from '../../../functions/cleanup/index.js';
import { pack } from '../../../functions/shared/store/pack.js';
import { serviceForTest, times } from '../../support/service.js';
import { interceptStore, storeError } from '../../support/store-mock.js';
import { storedItems, storeVisits, visitAt } from '../../support/visits.js';

const cleanUp = (service) => service.call('POST', '/handle/cleanup');
const storedTimes = async (service) => (await storedItems(service, 'visits')).map(({ sk }) => sk.slice(0, 19)).sort();
const context = (remaining) => ({
  awsRequestId: 'id',
  invokedFunctionArn: 'arn:self',
  getRemainingTimeInMillis: () => remaining,
});

/** In February 2030, with January's visits never counted. */
async function withOldVisits(links, visitsEach) {
  const service = await serviceForTest();
  service.clock.set('2030-02-01T02:00:00Z');
  const codes = await times(links, () => service.create());
  await storeVisits(
    service,
    codes.flatMap((code) =>
      Array.from({ length: visitsEach }, (_, index) => visitAt(code, Date.UTC(2030, 0, 5) + index)),
    ),
  );
  return { service, codes };
}

test('deletes visits from before the local month, and the statistics read the same', async () => {
  const service = await serviceForTest({ timezone: 'Asia/Kolkata', hourlyThreshold: 1 });
  service.clock.set('2030-01-31T20:30:00Z');
  const [seen, unseen] = [await service.create(), await service.create()];
  const instants = ['2029-11-03T10:00:00Z', '2030-01-31T18:29:59Z', '2030-01-31T18:30:00Z'];
  const facts = {
    source: 'social/facebook',
    country: 'IN',
    browser: 'Chrome',
    referrer: 'facebook.com',
    campaign: 'c',
  };
  await storeVisits(
    service,
    [seen, unseen].flatMap((code) => instants.map((instant) => visitAt(code, instant, facts))),
  );
  const before = await service.statistics(seen);
  await service.call('DELETE', `/handle/links/${unseen}`);

  expect((await cleanUp(service)).result).toEqual({ complete: true, refreshed: 2, deleted: 4 });
  expect(await storedTimes(service)).toEqual(['2030-01-31T18:30:00', '2030-01-31T18:30:00']);
  expect([await service.statistics(seen), await service.statistics(unseen)]).toEqual([before, before]);
  expect((await cleanUp(service)).result).toEqual({ complete: true, refreshed: 0, deleted: 0 });
});

test("keeps last month's final seconds until they have settled", async () => {
  const service = await serviceForTest();
  service.clock.set('2030-02-01T00:00:01Z');
  const code = await service.create();
  await storeVisits(service, [visitAt(code, '2030-01-31T23:00:00Z'), visitAt(code, '2030-01-31T23:59:59Z')]);
  await cleanUp(service);
  expect(await storedTimes(service)).toEqual(['2030-01-31T23:59:59']);
  expect((await service.statistics(code)).total).toBe(2);
});

test('if any refresh fails, nothing is deleted and the alarm is raised', async () => {
  const { service, codes } = await withOldVisits(5, 3);
  const calls = interceptStore(({ operation, input }, send) => {
    if (operation === 'Put' && input.Item.pk === codes[2]) throw storeError('InternalServerError', 500);
    return send();
  });
  await expect(createHandler(service.services)({}, context(900_000))).rejects.toThrow('no visits were deleted');
  expect(service.logs.filter(({ metric }) => metric === 'CleanupFailures')).toHaveLength(1);
  expect((await cleanUp(service)).status).toBe(503);
  expect(await storedTimes(service)).toHaveLength(15);
  calls.restore();
  expect((await cleanUp(service)).result.deleted).toBe(15);
});

test('unprocessed batch items are sent again', async () => {
  const { service, codes } = await withOldVisits(4, 20);
  interceptStore(async ({ operation, input }, send) => {
    if (!operation.startsWith('Batch')) return send();
    const [[name, request]] = Object.entries(input.RequestItems);
    const all = request.Keys ?? request;
    const part = (items) => ({ [name]: request.Keys ? { ...request, Keys: items } : items });
    const half = Math.ceil(all.length / 2);
    const reply = await send({ RequestItems: part(all.slice(0, half)) });
    return half === all.length
      ? reply
      : { ...reply, [request.Keys ? 'UnprocessedKeys' : 'UnprocessedItems']: part(all.slice(half)) };
  });
  await cleanUp(service);
  expect(await storedTimes(service)).toEqual([]);
  expect((await service.call('POST', '/handle/batch-info', codes)).result.map(({ total }) => total)).toEqual([
    20, 20, 20, 20,
  ]);
});

test('out of time, it invokes itself and goes on where it was', async () => {
  const { service, codes } = await withOldVisits(3, 700);
  const lambda = mockClient(LambdaClient);
  onTestFinished(() => lambda.restore());
  const events = [{}];
  lambda
    .on(InvokeCommand, { FunctionName: 'arn:self', InvocationType: 'Event' })
    .callsFake(({ Payload }) => events.push(JSON.parse(Payload)));
  for (const event of events) await createHandler(service.services)(event, context(0));
  expect(events.at(-1).hop).toBeGreaterThanOrEqual(4);
  expect(await storedTimes(service)).toEqual([]);
  for (const code of codes) expect((await service.statistics(code)).total).toBe(700);
});

test('the local schedule runs from 02:00 on the 1st, once, and catches up after downtime', async () => {
  const service = await serviceForTest({ timezone: 'America/New_York' });
  const code = await service.create();
  const left = async (time, oldVisit?) => {
    if (oldVisit) await storeVisits(service, [visitAt(code, oldVisit)]);
    service.clock.set(time);
    await service.monthlyJob.run();
    return (await storedTimes(service)).length;
  };
  expect(await left('2030-01-20T12:00Z', '2030-01-19T12:00Z')).toBe(1);
  expect(await left('2030-02-01T06:59Z')).toBe(1);
  expect(await left('2030-02-01T07:00Z')).toBe(0);
  const calls = interceptStore();
  await service.monthlyJob.run();
  expect(calls).toHaveLength(0);
  expect(await left('2030-05-17T12:00Z', '2030-02-10T12:00Z')).toBe(0);
  expect((await service.statistics(code)).total).toBe(2);
});

test.each([
  ['days that cannot be unpacked', { days: Buffer.from('garbage') }],
  ['days of another shape', { days: pack([1, 2]) }],
  ['no days', { days: undefined }],
  ['no watermark', { watermark: undefined }],
  ['a total that is no number', { runningTotal: 'many' }],
  ['a turned-away total that is no number', { runningTurnedAway: 'many' }],
  ['names that are no list', { days: pack({ '2030-01-15': { total: 4, sources: { direct: 4 } } }) }],
])('a month with %s keeps its visits, is named, and holds back no other link', async (_, damage) => {
  const { service, codes } = await withOldVisits(3, 4);
  const { store } = service.services;
  const key = { pk: codes[1], sk: 'month#2030-01' };
  await service.statistics(codes[1]);
  await store.put('statistics', { ...(await store.get('statistics', key)), ...damage });

  const { result, message } = await cleanUp(service);
  expect(result).toMatchObject({ complete: true, deleted: 8, damaged: [codes[1]] });
  expect(message).toContain(codes[1]);
  await createHandler(service.services)({}, context(900_000));
  expect(service.logs.filter(({ metric }) => metric === 'CleanupFailures').map(({ damaged }) => damaged)).toEqual([
    [codes[1]],
    [codes[1]],
  ]);
  const statistics = await service.call('GET', `/handle/visits/${codes[1]}?refresh=1`);
  expect([statistics.status, statistics.message]).toEqual([500, expect.stringContaining('month#2030-01')]);
  await service.totals.run();
  const report = await service.call('GET', '/handle/report');
  expect(report.result).toMatchObject({ total: 8, complete: false });
  expect(report.message).toContain(codes[1]);

  // Without the item, the visits that were kept are counted again.
  await store.delete('statistics', key);
  expect((await cleanUp(service)).result).toEqual({ complete: true, refreshed: 1, deleted: 4 });
  expect((await service.statistics(codes[1])).total).toBe(4);
});
