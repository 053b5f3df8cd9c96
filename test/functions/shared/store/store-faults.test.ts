import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startService } from '../../../support/service.js';
import { interceptStore, storeError } from '../../../support/store-mock.js';

const service = await startService();
afterAll(service.close);
const { call, create, visit, statistics } = service;
const E = 'https://example.com';

test.each([
  ['fails', () => Promise.reject(storeError('InternalServerError', 500))],
  ['never answers', () => new Promise(() => undefined)],
])('when the visit write %s, the visitor is redirected and the visit is queued', async (_, fault) => {
  const code = await create();
  interceptStore(({ table }, send) => (table === 'visits' ? fault() : send()));
  expect((await visit(`/${code}`, { referer: 'https://t.co/x' })).status).toBe(301);
  expect(service.logs.filter((entry) => entry.code === code)).toMatchObject([{ message: 'Visit queued' }]);
  const settle = vi.fn(async (visits) => visits.map(() => true));
  await service.services.queue.drain(settle, () => false);
  expect(settle.mock.calls).toMatchObject([[[{ pk: code, source: 'social/twitter', referrer: 't.co' }]]]);
});

test('when the queue fails too, the visitor is redirected and the visit is logged whole', async () => {
  const code = await create();
  interceptStore(({ table }, send) => (table === 'visits' ? Promise.reject(storeError('AccessDenied', 400)) : send()));
  const send = vi.spyOn(service.services.queue, 'send').mockRejectedValue(new Error('The disk is full.'));
  onTestFinished(() => send.mockRestore());
  expect((await visit(`/${code}`, { referer: 'https://t.co/x' })).status).toBe(301);
  expect(service.logs.filter((entry) => entry.code === code)).toMatchObject([
    {
      message: 'Visit not recorded',
      metric: 'UnrecordedVisits',
      requestId: expect.any(String),
      visit: { pk: code, source: 'social/twitter', referrer: 't.co' },
    },
  ]);
});

test("a guarded link's target goes to the queue, and not to the log", async () => {
  const redirect = 'https://secret.example/';
  const code = await create({ redirect, max_visits: 5, rules: [{ redirect: E, device: ['ios'] }] });
  interceptStore(({ table }, send) => (table === 'visits' ? Promise.reject(storeError('AccessDenied', 400)) : send()));
  const send = vi.spyOn(service.services.queue, 'send').mockResolvedValueOnce(undefined);
  send.mockRejectedValueOnce(new Error('The disk is full.'));
  onTestFinished(() => send.mockRestore());
  await visit(`/${code}`);
  await visit(`/${code}`);
  const entries = service.logs.filter((entry) => entry.code === code);
  expect(entries).toMatchObject([{ message: 'Visit queued' }, { message: 'Visit not recorded' }]);
  expect(JSON.stringify(entries)).not.toContain('secret.example');
  expect(send.mock.calls[0]).toMatchObject([{ target: redirect }]);
});

test('a store that is down is a 503, never a 404', async () => {
  const code = await create();
  interceptStore(() => Promise.reject(storeError('ResourceNotFoundException', 400)));
  const replies = [
    await visit(`/${code}`),
    await call('GET', '/handle/health'),
    await call('GET', `/handle/visits/${code}`),
    await call('POST', '/handle/batch-create', Array(1000).fill({ redirect: E })),
  ];
  expect(replies.map(({ status }) => status)).toEqual([503, 503, 503, 503]);
});

test('a batch of 1000 is saved whole when a third of the writes are throttled', async () => {
  let writes = 0;
  interceptStore(({ operation }, send) =>
    operation === 'Put' && writes++ % 3 === 0
      ? Promise.reject(storeError('ProvisionedThroughputExceededException', 400))
      : send(),
  );
  expect((await call('POST', '/handle/batch-create', Array(1000).fill({ redirect: E }))).message).toBe(
    '1000/1000 URLs shortened successfully.',
  );
});

describe('when every write happens and then loses its reply', () => {
  function loseFirstReplies() {
    const seen = new Set();
    interceptStore(async ({ operation, input }, send) => {
      const reply = await send();
      const write = JSON.stringify(input);
      if (!['Put', 'Update'].includes(operation) || seen.has(write)) return reply;
      seen.add(write);
      throw storeError('InternalServerError', 500);
    });
  }

  test('a create succeeds once', async () => {
    loseFirstReplies();
    await create({ short: 'once', title: 'lost' });
    await create({ title: 'lost' });
    await create({ title: 'lost', reuse: true, status: 302 });
    expect((await call('GET', '/handle/links?q=lost')).result.links).toHaveLength(3);
  });

  test('a limit serves exactly its visits, and each is counted once', async () => {
    loseFirstReplies();
    const code = await create({ max_visits: 2 });
    expect([
      (await visit(`/${code}`)).status,
      (await visit(`/${code}`)).status,
      (await visit(`/${code}`)).status,
    ]).toEqual([301, 301, 410]);
    service.clock.advance(60_000);
    expect((await statistics(code)).total).toBe(2);
  });
});
