import autocannon from 'autocannon';
import { clickEvent } from '../../faults/support/event.js';
import { spawnService } from '../../faults/support/process.js';
import { addLinks, targetOf } from '../support/data.js';
import { figure, median, medianRatio, type Row } from '../support/report.js';
import type { Rig } from '../support/rig.js';
import { takeTurns } from '../support/turns.js';

const { Host, ...HEADERS } = clickEvent('hot').headers;

/** Requests a second. A fixed number of them leaves none under way at the end, so the count can be exact. */
async function load(url: string, amount: number): Promise<number> {
  const began = performance.now();
  let ended = began;
  const run = autocannon({ url, amount, connections: 16, headers: HEADERS, sampleInt: 100 });
  run.on('response', () => {
    ended = performance.now();
  });
  const redirected = (await run).statusCodeStats[301]?.count;
  if (redirected !== amount) throw new Error(`${redirected} of ${amount} requests to ${url} were redirected.`);
  return (amount * 1000) / (ended - began);
}

export async function http(rig: Rig): Promise<Row[]> {
  const [rounds, warmUp, timed] = rig.quick ? [1, 800, 1600] : [5, 3200, 9600];
  const warmLoad = (url: string): Promise<number> => load(url, warmUp).then(() => load(url, timed));
  let counted = 0;

  // Each turn has a new server, so that the service's totals feed runs in its own turn and never in the baseline's.
  async function ours(): Promise<number> {
    const service = await spawnService(rig.newPath('data'), undefined, console.error);
    rig.atClose(() => service.stop('SIGKILL'));
    const call = async (path: string, request?: RequestInit) =>
      (await fetch(service.url + path, { ...request, headers: { 'x-api-key': service.keys.admin } })).json();
    await call('/handle/create', { method: 'POST', body: JSON.stringify({ short: 'hot', redirect: targetOf('hot') }) });
    const rate = await warmLoad(`${service.url}/hot`);
    counted += (await call('/handle/visits/hot?refresh=1')).result.total;
    await service.stop('SIGKILL');
    return rate;
  }

  async function theirs(): Promise<number> {
    const tables = await rig.newTables();
    await addLinks(rig.services(tables), ['hot']);
    const server = rig.instance('baseline', tables, rig.endpoint, 'bare-server.cjs');
    const rate = await warmLoad(`http://127.0.0.1:${await server.nextMessage<number>()}/hot`);
    await server.stop();
    return rate;
  }

  const [rates, baselineRates] = await takeTurns(rounds, ours, theirs);
  const ratio = medianRatio(rates, baselineRates);
  const sent = rounds * (warmUp + timed);
  return [
    {
      measure: '`npm start` over HTTP, 16 connections, one link',
      result: `${figure(ratio, 2)}× (${figure(median(rates))} a second against ${figure(median(baselineRates))}); ${figure(counted)} of ${figure(sent)} counted`,
      target: '≥ 2.7×, all counted',
      met: ratio >= 2.7 && counted === sent,
    },
  ];
}
