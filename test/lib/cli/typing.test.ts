import { expect, test } from 'vitest';
import { parseCode } from '../../../lib/cli/arguments.js';
import { serviceForTest } from '../../support/service.js';
import { expectError, json, run } from './command.js';

test.each([
  ['<https://s.example/menu>', 'menu'],
  ['(https://s.example/live/menu/).', 'menu'],
  ['\u200bhttps://s.example/menu\u200b', 'menu'],
  ['https://s.example/menu</a>', 'menu'],
  ['s.example/menu&next=/a/b', 'menu'],
  ['localhost:8080/menu%3Fa=1', 'menu'],
  ['https://s.example/spring\\-sale', 'spring-sale'],
  ['https://s.example/Inc.', 'Inc.'],
])('the code in %j is %s', (text, code) => {
  expect(parseCode(text)).toBe(code);
});

test('the command finds what a visitor would, and restores what it deleted', async () => {
  const service = await serviceForTest();
  for (const short of ['Summer-Fair', 'aB', 'Ab']) await service.create({ short, title: short });
  await service.visit('/Summer-Fair');

  expect(await json(service, 'show', `${service.url}/summer–fair.`)).toMatchObject({ short: 'Summer-Fair' });
  expect(await json(service, 'stats', 'SUMMER-FAIR')).toMatchObject({ total: 1 });
  expect((await run(service, 'delete', 'summer-fair')).stdout).toContain('Deleted Summer-Fair');
  expect(await json(service, 'restore', 'summer-fair')).toMatchObject({
    state: 'active',
    title: 'Summer-Fair',
    total: 1,
  });
  expectError(await run(service, 'delete', 'ab'), 4, 'no link with the code "ab"');
  expect((await service.call('GET', '/handle/links/summer-fair')).status).toBe(404);
});
