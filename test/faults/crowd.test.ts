import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { SETTLING_MS } from '../../functions/shared/visits/visit.js';
import { finishCleanup } from './support/audit.js';
import { STORM } from './support/proxy.js';
import { Dice, SEED, TIMEOUT_MS } from './support/seed.js';
import { proxiedService } from './support/store.js';

const CLICKS = Number(process.env.FAULT_CLICKS ?? 1000);
const CODES = Array.from({ length: 10 }, (_, index) => `c${index}`);
const CALLERS = 96;

/** One click in this many meets a table that refuses it for good, or that stores it and always says that it failed. */
const REFUSED_EVERY = 100;

test(`of ${CLICKS} clicks in a storm, exactly those that were served are counted (seed ${SEED})`, {
  timeout: Math.max(TIMEOUT_MS, CLICKS * 10),
}, async () => {
  const logged = new Map<string, number>();
  const log = ({ message }) => logged.set(message, (logged.get(message) ?? 0) + 1);
  const { service, proxy } = await proxiedService({ log });
  for (const short of CODES) await service.create({ short });
  const dice = new Dice('crowd');
  const served = new Map(CODES.map((code) => [code, 0]));

  // A refusal ends when its click has been answered, so that the queue can then store the visit.
  const refusing = new Map<string, 'error' | 'errorAfterWrite'>();
  proxy.weather = ({ body }) => refusing.get(/"(refused\d+)"/.exec(body)?.[1] ?? '') ?? dice.weighted(STORM);

  let sent = 0;
  async function clickUpTo(limit: number): Promise<void> {
    while (sent < limit) {
      const campaign = ++sent % REFUSED_EVERY === 0 ? `refused${sent}` : '';
      if (campaign) refusing.set(campaign, dice.pick(['error', 'errorAfterWrite'] as const));
      const code = dice.pick(CODES);
      const { status } = await service.visit(`/${code}?utm_campaign=${campaign}`);
      refusing.delete(campaign);
      expect([301, 503]).toContain(status);
      if (status === 301) served.set(code, served.get(code) + 1);
    }
  }

  async function round(limit: number): Promise<void> {
    let over = false;
    const meanwhile = async (pauseMs: number, work: () => Promise<unknown>): Promise<void> => {
      while (!over) await Promise.allSettled([work(), sleep(Math.min(pauseMs, CLICKS / 10))]);
    };
    await Promise.all([
      Promise.all(Array.from({ length: CALLERS }, () => clickUpTo(limit))).finally(() => {
        over = true;
      }),
      meanwhile(60_000, () => service.totals.run()),
      meanwhile(20_000, () => service.replay.run()),
      meanwhile(20_000, () => service.call('GET', `/handle/visits/${dice.pick(CODES)}?refresh=1`)),
      meanwhile(100_000, () => service.call('POST', '/handle/cleanup')),
    ]);
  }

  // The clock jumps only between rounds, and leaves the first round's visits in an earlier month.
  service.clock.set('2031-01-31T20:00:00Z');
  await round(Math.min(CLICKS / 2, 50_000));
  await sleep(1500);
  service.clock.set('2031-02-01T02:00:00Z');
  await round(CLICKS);
  await proxy.calm();

  service.clock.advance(SETTLING_MS);
  await service.replay.run();
  await service.totals.run();
  await finishCleanup(service);
  const all = [...served.values()].reduce((sum, count) => sum + count);
  const counted = await service.call('POST', '/handle/batch-info', CODES);
  const { visits } = (await service.call('GET', '/handle/overview')).result;
  const faults = [...proxy.injected].reduce((sum, [fault, count]) => (fault === 'none' ? sum : sum + count), 0);
  console.log(`${sent} sent, ${all} served, ${visits} counted, ${logged.get('Visit queued')} queued, ${faults} faults`);
  expect(counted.result.map(({ total }) => total)).toEqual([...served.values()]);
  expect(visits).toBe(all);
  expect(logged.get('Visit queued')).toBeGreaterThanOrEqual(CLICKS / REFUSED_EVERY / 2);
  expect(logged.get('Visit not recorded')).toBeUndefined();
});
