import { mapConcurrently } from '../concurrency.js';
import { NotFound } from '../errors.js';
import { isHostName } from '../links/target.js';
import { laneOf, writeToken } from '../store/digest.js';
import { IF_ABSENT, type Key, type Store } from '../store/store.js';
import type { HostRules } from './rules.js';

export const HOST_KEY_PREFIX = 'host#';

const LANES = 4;

function hostKey(host: string): Key {
  return { pk: HOST_KEY_PREFIX + host };
}

function itemOf({ host, fallback, rules }: HostRules): object {
  return { ...hostKey(host), lane: `hosts#${laneOf(host, LANES)}`, position: host, host, fallback, rules };
}

export async function getHost(store: Store, host: string): Promise<HostRules | undefined> {
  return isHostName(host) ? store.get<HostRules>('redirects', hostKey(host)) : undefined;
}

export async function findHost(store: Store, host: string): Promise<HostRules> {
  const rules = await getHost(store, host);
  if (!rules) throw new NotFound(`There are no rules for the host ${host}.`);
  return rules;
}

export async function putHost(store: Store, rules: HostRules): Promise<void> {
  await store.put('redirects', itemOf(rules));
}

/** Saves the rules unless their host has some already, and says whether it did. */
export async function insertHost(store: Store, rules: HostRules): Promise<boolean> {
  const creation = writeToken();
  if (await store.put('redirects', { ...itemOf(rules), creation }, IF_ABSENT)) return true;
  return (await store.get<{ creation?: string }>('redirects', hostKey(rules.host)))?.creation === creation;
}

export function deleteHost(store: Store, host: string): Promise<void> {
  return store.delete('redirects', hostKey(host));
}

/** The name of every host that has rules, in order. */
export async function hostNames(store: Store): Promise<string[]> {
  const lanes = await mapConcurrently([...Array(LANES).keys()], LANES, (lane) =>
    store.queryAll<{ pk: string }>('redirects', {
      IndexName: 'byLane',
      KeyConditionExpression: 'lane = :lane',
      ExpressionAttributeValues: { ':lane': `hosts#${lane}` },
    }),
  );
  return lanes.flatMap((lane) => lane.map(({ pk }) => pk.slice(HOST_KEY_PREFIX.length))).sort();
}

/** The rules of those hosts that have any, by host name. */
export async function getHosts(store: Store, names: readonly string[]): Promise<HostRules[]> {
  const hosts = await store.getMany<HostRules>('redirects', names.map(hostKey));
  return hosts.sort((a, b) => (a.host < b.host ? -1 : 1));
}
