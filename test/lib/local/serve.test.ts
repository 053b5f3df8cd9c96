import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../../support/folder.js';
import { COMMAND } from '../../support/paths.js';
import { clientFor, exchange } from '../../support/service.js';

/** The real command. Answers once it is ready or has ended. */
async function serve(data, flags = [], env = {}) {
  const child = spawn(process.execPath, [COMMAND, 'serve', '--port', '0', '--data', data, ...flags], {
    env: { ...process.env, SHORTSTACK_API_KEY: '', ...env },
  });
  const ended = once(child, 'close').then(([code]) => code);
  const stop = (signal) => child.kill(signal) && ended;
  onTestFinished(() => stop('SIGKILL'));
  let output = '';
  await new Promise((resolve) => {
    ended.then(resolve);
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        output += text;
        if (output.includes('/handle/create')) resolve();
      });
    }
  });
  const url = /running at (\S+)/.exec(output)?.[1];
  const key = /x-api-key: (\w+)/.exec(output)?.[1];
  return { output, url, key, ended, stop, ...clientFor(url, { admin: key }) };
}

test('links, counts and keys survive a stop and a kill -9, and totals catch up by themselves', async () => {
  const data = temporaryFolder();
  const first = await serve(data);
  expect(JSON.parse(readFileSync(join(data, 'keys.json'), 'utf8'))).toEqual({ admin: first.key });
  expect(statSync(join(data, 'keys.json')).mode & 0o777).toBe(0o600);
  const code = await first.create();
  expect(await first.stop('SIGTERM')).toBe(0);

  const second = await serve(data);
  await second.visit(`/${code}`, { referer: 'https://www.facebook.com/' });
  await second.stop('SIGKILL');

  const third = await serve(data);
  expect(third.key).toBe(first.key);
  await expect
    .poll(async () => (await third.call('GET', '/handle/overview')).result, { timeout: 30_000 })
    .toMatchObject({ links: 1, visits: 1 });
  expect((await third.statistics(code)).referrer_statistics).toEqual({ social: { all: 1, facebook: 1 } });
});

test('a locked folder, a taken port and a dead endpoint are explained', async () => {
  const data = temporaryFolder();
  const { url } = await serve(data);
  const { port } = new URL(url);
  const failures = [
    [await serve(data), /is locked.*--data/],
    [await serve(temporaryFolder(), ['--port', port]), new RegExp(`Port ${port} is already in use.*--port`)],
    [await serve(temporaryFolder(), ['--endpoint', url]), /tables could not be set up/],
  ];
  for (const [{ output, ended }, message] of failures) {
    expect(output).toMatch(message);
    expect(output).not.toContain('    at ');
    expect(await ended).not.toBe(0);
  }
});

test("settings are read as editors save them, and a key's links outlive its value", async () => {
  const data = temporaryFolder();
  const config = join(data, 'settings.json');
  writeFileSync(
    config,
    `\ufeff${JSON.stringify({ timezone: 'Asia/Taipei', apiKeys: [{ name: 'admin', role: 'author' }] })}`,
    'utf16le',
  );
  const first = await serve(data, ['--config', config, '--stage', 'v']);
  expect((await exchange(first.url, 'GET', '/handle/health')).result.timezone).toBe('Asia/Taipei');
  const code = await first.create();
  await first.stop('SIGINT');

  const second = await serve(data, ['--config', config], { SHORTSTACK_API_KEY: 'anotherValue' });
  expect(second.key).toBe('anotherValue');
  expect((await second.call('GET', `/handle/links/${code}`)).status).toBe(200);
  expect((await clientFor(second.url, { admin: first.key }).call('GET', '/handle/me')).status).toBe(403);

  writeFileSync(config, '{"timzone": "UTC"}');
  expect((await serve(temporaryFolder(), ['--config', config])).output).toContain('timzone: is not a known name');
});
