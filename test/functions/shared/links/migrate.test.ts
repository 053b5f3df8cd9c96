import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { migrateLinks } from '../../../../functions/shared/links/migrate.js';
import { temporaryFolder } from '../../../support/folder.js';
import { serviceWithReleaseItems } from '../../../support/release.js';
import { serviceForTest, startService, times } from '../../../support/service.js';
import { interceptStore } from '../../../support/store-mock.js';

const never = () => false;

/** As the first release stored a link, with no note of its spelling. */
function storeOld({ services }, code) {
  const link = { code, target: `https://example.com/${code}`, status: 301, owner: 'admin', spent: 0, spends: {} };
  const stamps = { createdAt: 1, updatedAt: 1, creation: 'old', revision: 'old' };
  return services.store.put('redirects', { pk: `link#${code}`, ...link, ...stamps });
}

test("the first release's chosen codes become forgiving, and its links stay as they were", async () => {
  const service = await serviceWithReleaseItems();
  const answers = async (...paths) =>
    (await Promise.all(paths.map((path) => service.visit(path, {}, 'HEAD')))).map(
      ({ status, location }) => location ?? status,
    );
  const links = async () => (await service.call('GET', '/handle/links?deleted=1&limit=1000')).result.links;
  const exact = ['/Spring-Sale_26', '/Gone2', '/caf%C3%A9.v2~', '/MENU', '/menu', '/Menu', '/aB', '/Ab', '/kzPKTdz'];
  const typed = ['/spring-sale_26', '/gone2', '/CAFE%CC%81.V2~'];
  const [before, stored] = [await answers(...exact), await links()];
  expect(await answers(...typed.slice(0, 2))).toEqual([404, 404]);

  await service.migration.run();
  expect(await answers(...typed)).toEqual(before.slice(0, 3));
  expect(await answers(...exact)).toEqual(before);
  expect(await answers('/ab', '/kzpktdz')).toEqual([404, 404]);
  expect(await links()).toEqual(stored);

  const calls = interceptStore();
  expect(await migrateLinks(service.services, () => true)).toBe(true);
  expect(calls.map(({ operation }) => operation)).toEqual(['Get']);
});

test('it goes on after running out of time and after a fault, and two runs at once agree', async () => {
  const service = await serviceForTest();
  const codes = Array.from({ length: 300 }, (_, index) => (index % 10 === 0 ? `Old${index}` : `old${index}`));
  await times(codes.length, (index) => storeOld(service, codes[index]));

  let looks = 0;
  expect(await migrateLinks(service.services, () => looks++ > 0)).toBe(false);
  const failing = interceptStore(({ input }, send) => {
    if (input.Item?.pk.startsWith('migration#')) throw new Error('lost');
    return send();
  });
  await expect(migrateLinks(service.services, never)).rejects.toThrow();
  expect(failing.find(({ operation }) => operation === 'Scan').input.ExclusiveStartKey).toBeDefined();
  failing.restore();

  expect(await times(2, () => migrateLinks(service.services, never))).toEqual([true, true]);
  for (const code of codes.filter((each) => each.startsWith('O')))
    expect((await service.visit(`/${code.toUpperCase()}`)).location).toBe(`https://example.com/${code}`);
});

test('a local service migrates by itself, and its export holds only the links', async () => {
  const dataFolder = temporaryFolder();
  const options = { dataFolder, tablePrefix: `test-${randomUUID()}` };
  const first = await startService({}, options);
  await storeOld(first, 'SummerFair');
  await first.close();

  const service = await serviceForTest({}, { ...options, background: true });
  await service.migration.idle();
  expect((await service.visit('/summerfair')).status).toBe(301);
  expect((await service.call('GET', '/handle/export')).result.records).toMatchObject([{ short: 'SummerFair' }]);
});
