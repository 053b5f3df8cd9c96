import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DAY_MS } from '../../functions/shared/time/zone.js';
import { temporaryFolder } from '../support/folder.js';
import { clientFor, startService, times } from '../support/service.js';
import { audit, auditStoredVisits, finishCleanup } from './support/audit.js';
import { Ledger } from './support/ledger.js';
import { type ServiceProcess, spawnService } from './support/process.js';
import { type FaultProxy, STORM } from './support/proxy.js';
import { Dice, SCALE, SEED, TIMEOUT_MS } from './support/seed.js';
import { proxiedStore } from './support/store.js';
import { Traffic } from './support/traffic.js';

/** A data folder with visits from an earlier month, and the real command to run on it. */
async function prepare(proxy?: FaultProxy) {
  const folder = temporaryFolder();
  const ledger = new Ledger();
  proxy?.listeners.add(ledger.noteStoreCall);

  const earlier = await startService(
    {},
    { dataFolder: folder, endpoint: proxy?.endpoint, tablePrefix: undefined, log: ledger.noteLog },
  );
  earlier.clock.advance(-40 * DAY_MS);
  const traffic = new Traffic(earlier, ledger);
  await traffic.begin();
  await traffic.run(70);
  await earlier.close();

  async function start(): Promise<ServiceProcess> {
    const service = await spawnService(folder, proxy?.endpoint, ledger.noteLog);
    onTestFinished(() => service.stop('SIGKILL'));
    traffic.client = clientFor(service.url, service.keys);
    return service;
  }

  async function restartAndAudit(): Promise<void> {
    await start();
    if (proxy) await vi.waitUntil(() => [...ledger.queued].every((id) => ledger.stored.has(id)), TIMEOUT_MS);
    await vi.waitUntil(() => !existsSync(join(folder, 'totals-behind')), { timeout: TIMEOUT_MS });
    await finishCleanup(traffic.client);
    await audit(traffic.client, ledger);
  }

  return { ledger, traffic, start, restartAndAudit };
}

/** Runs traffic, and kills the service in the middle of it once so many more clicks were sent. */
async function killAfter(clicks: number, service: ServiceProcess, traffic: Traffic, ledger: Ledger): Promise<void> {
  const limit = ledger.clicks.length + clicks;
  await traffic.run(Number.POSITIVE_INFINITY, () => {
    if (ledger.clicks.length >= limit) service.child.kill('SIGKILL');
    return service.child.killed;
  });
  await service.stop('SIGKILL');
}

test(`kill -9 on the embedded store loses nothing acknowledged (seed ${SEED})`, { timeout: TIMEOUT_MS }, async () => {
  const { ledger, traffic, start, restartAndAudit } = await prepare();
  const dice = new Dice('kill embedded');
  for (let kill = 0; kill < SCALE; kill++) await killAfter(40 + dice.below(80), await start(), traffic, ledger);

  await restartAndAudit();
});

test(`kill -9 with --endpoint, in a cleanup and in a storm (seed ${SEED})`, { timeout: TIMEOUT_MS }, async () => {
  const proxy = await proxiedStore();
  const { ledger, traffic, start, restartAndAudit } = await prepare(proxy);

  // The first batch of deletes is carried out, and no other gets through before the process is dead.
  let batches = 0;
  proxy.weather = ({ operation }) => (operation === 'BatchWriteItem' && batches++ > 0 ? 'hang' : 'none');
  const deleting = new Promise<void>((resolve) => {
    proxy.listeners.add(({ operation }) => operation === 'BatchWriteItem' && resolve());
  });
  const cleaning = await start();
  const cleanup = traffic.client.call('POST', '/handle/cleanup').catch(() => 'cut off');
  await deleting;
  await cleaning.stop('SIGKILL');
  expect(await cleanup).toBe('cut off');

  const dice = new Dice('kill endpoint');
  for (let kill = 0; kill < SCALE; kill++) {
    await proxy.calm();
    const service = await start();
    proxy.weather = STORM;
    await killAfter(30 + dice.below(60), service, traffic, ledger);
  }
  await proxy.calm();

  // These visits are nowhere but in the queue when the process dies.
  const refusing = await start();
  proxy.weather = ({ operation, body }) => (operation === 'PutItem' && body.includes('-visits"') ? 'error' : 'none');
  await times(10, () => traffic.click('hot'));
  await refusing.stop('SIGKILL');
  await proxy.calm();
  expect(ledger.queued.size).toBeGreaterThanOrEqual(10);

  await restartAndAudit();
  auditStoredVisits(ledger);
});
