import { describe, expect, test } from 'vitest';
import { getLink } from '../../../../functions/shared/links/table.js';
import { serviceForTest } from '../../../support/service.js';

const redirect = 'https://example.org/a';

const EVERY_OPTION = {
  redirect,
  title: 'A',
  tags: ['y', 'x'],
  status: 307,
  mode: 'html',
  active_from: '2030-01-01',
  ttl: 60,
  expires_at: '2039-01-01',
  expired_url: 'https://example.org/b',
  max_visits: 5,
  exhausted_url: 'https://example.org/c',
  confirm: true,
  forward_query: true,
};

test.each([
  [{ redirect }, ['uL32pMs7KAOeaWLsP-5WJrr_YvV', 'h95PlR-S3qaAkdwSwh4biKWIWJx', 'CSPWxzhYPKXRAxuPdkQoF2S_047']],
  [
    { redirect, title: null, tags: [], confirm: false, ttl: 60 },
    ['WSGS_XZzA5tFmrppt79y610P_94', 'eo6Y87MorItMTzbLrlXWJBPqvtB', 'EPWBa6V3IGDxTl3j80fumZ9rEF6'],
  ],
  [EVERY_OPTION, ['kH7eHYxdtw3tgjx1hzvPtc4QnWF', 'Oer4w_X7bYzEQfGn6uUxFSHVhBm', '3Wwaooow2xHX9v7S569ROz_xJTc']],
])('%j has the fingerprints and the import digest that the first release stored', async (options, digests) => {
  const service = await serviceForTest();
  await service.create({ short: 'b', ...options });
  await service.call('POST', '/handle/import', { records: [{ type: 'link', short: 'a', visits: 3, ...options }] });
  const [imported, made] = await Promise.all(['a', 'b'].map((code) => getLink(service.services.store, code)));
  expect([made.fingerprint, imported.importId, imported.fingerprint]).toEqual(digests);
});

describe("a link's own ttl", () => {
  const ttlOf = async (service, code) => (await service.call('GET', `/api/stats/${code}`)).json.TTL;

  test('stays until the expiry is changed, and is never the default', async () => {
    const service = await serviceForTest({ defaults: { ttl: 900 } });
    const code = await service.create({ ttl: 600 });
    const after = async (change) => {
      await service.call('PATCH', `/handle/links/${code}`, change);
      return ttlOf(service, code);
    };
    expect(await after({ title: 'A' })).toBe(600);
    expect(await after({ ttl: 30 })).toBe(30);
    expect(await after({ expires_at: '2039-01-01' })).toBe(0);
    expect(await ttlOf(service, await service.create())).toBe(0);
  });

  test('survives a backup, without moving the expiry, and a record that cannot tell it', async () => {
    const [here, there] = await Promise.all([serviceForTest(), serviceForTest()]);
    await here.create({ short: 'a', ttl: 600 });
    const [record] = (await here.call('GET', '/handle/export')).result.records;
    const later = { ...record, created_at: new Date(Date.parse(record.created_at) + 5).toISOString() };
    await there.call('POST', '/handle/import', { records: [later] });
    expect((await there.call('GET', '/api/stats/a')).json).toMatchObject({ TTL: 600, ExpireOn: record.expires_at });

    const { ttl, origin, ...row } = record;
    const importing = async (entry) =>
      (await here.call('POST', '/handle/import', { records: [entry], overwrite: true })).result[0].status;
    expect(await importing(row)).toBe('unchanged');
    expect(await importing({ ...row, title: 'New' })).toBe('overwritten');
    expect(await ttlOf(here, 'a')).toBe(600);
  });
});
