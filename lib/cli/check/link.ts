import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type CreatedLink, completeStatistics, linkPath } from '../api/calls.js';
import type { Client } from '../api/client.js';
import type { Answer } from '../api/exchange.js';
import { counted } from '../terminal/format.js';
import { Fault, type Report, readLog, step } from './step.js';

const STATUS = 302;

const FIX_CREATE = `If the message names no setting or limit: ${readLog('create').replace('Read', 'read')}`;
const FIX_ROLE = 'Check with an admin key or an author key.';
const FIX_FOLLOW =
  'Make sure that no host rule or proxy takes this path. Otherwise read the log of the redirect function.';
const FIX_CACHE = 'Make sure that no proxy or CDN caches or repeats requests.';

/** The last of a few readings, which stop at the wanted one. A busy link is served from memory for up to a second. */
async function settled(wanted: number, read: () => Promise<number>): Promise<number> {
  for (let retries = 0; ; retries++) {
    const reading = await read();
    if (reading === wanted || retries === 4) return reading;
    await sleep(500);
  }
}

/**
 * Names every option that `defaults` could set, and a target that no other link has, so that `duplicates` has no say.
 * The ttl ends the link even if the check is killed.
 */
async function createProbe(client: Client): Promise<CreatedLink> {
  const name = `check-${randomBytes(6).toString('hex')}`;
  const options = {
    title: 'shortstack check',
    status: STATUS,
    ttl: 3600,
    active_from: null,
    max_visits: null,
    reuse: true,
  };
  const create = (short: string | undefined, redirect: string): Promise<Answer> =>
    client.sendWithKey({
      method: 'POST',
      path: '/handle/create',
      body: JSON.stringify({ short, redirect, ...options }),
    });
  const refuses = ({ status, message }: Answer, field: string): boolean =>
    status === 400 && message?.startsWith(`${field}: `) === true;

  let target = `https://example.com/${name}`;
  // A code of its own takes none of the short ones, but `codes.enforce` may forbid it.
  let answer = await create(name, target);
  if (refuses(answer, 'redirect')) {
    target = `${client.url}/handle/health?${name}`;
    answer = await create(name, target);
  }
  if (refuses(answer, 'short')) answer = await create(undefined, target);
  if (answer.status === 403) throw new Fault(answer.message ?? 'it got 403', FIX_ROLE);
  return client.resultOf<[CreatedLink]>(answer)[0];
}

async function checkVisit(client: Client, { short, redirect }: CreatedLink, report: Report): Promise<void> {
  const followed = await step(report, 'It redirects', readLog('redirect'), async () => {
    // At the URL being checked and not at short_url, whose domain may have no DNS yet.
    const { status, headers } = await client.send({ method: 'GET', path: `/${short}`, repeatable: false });
    const seen = `status ${status}${headers.location ? ` to ${headers.location}` : ''}`;
    if (status !== STATUS || headers.location !== redirect) throw new Fault(seen, FIX_FOLLOW);
    return seen;
  });
  if (!followed) return;

  await step(report, 'The visit is counted once', readLog('stats'), async () => {
    const total = await settled(1, async () => (await completeStatistics(client, short, {})).total);
    if (total !== 1) throw new Fault(`it has ${counted(total, 'visit')}`, `${FIX_CACHE} ${readLog('redirect')}`);
    return undefined;
  });
}

/** Takes one link through its whole life. */
export async function checkLink(client: Client, report: Report): Promise<void> {
  let link: CreatedLink | undefined;
  await step(report, 'A link is created', FIX_CREATE, async () => {
    link = await createProbe(client);
    return link.short_url;
  });
  if (!link) return;
  const { short } = link;

  await checkVisit(client, link, report);
  await step(report, 'It is deleted', readLog('manage'), async () => {
    await client.call({ method: 'DELETE', path: linkPath(short) });
    // HEAD is never counted.
    const status = await settled(410, async () => (await client.send({ method: 'HEAD', path: `/${short}` })).status);
    if (status !== 410) throw new Fault(`it answers ${status}, not 410`, `${FIX_CACHE} ${FIX_FOLLOW}`);
    return 'it answers 410';
  });
}
