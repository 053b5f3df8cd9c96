/** Installs the package as users do, outside the checkout. It needs git and the npm registry. */

import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../lib/package-root.js';
import { fixturePath } from '../support/paths.js';

const INSTALL_MS = 900_000;
const STALE_CHUNK = 'dist/chunks/stale-AAAAAAAA.js';

/** Without what `npm run` adds, which would point the inner npm at this checkout. */
const env: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
  ),
  npm_config_prefer_offline: 'true',
  SHORTSTACK_API_KEY: 'a-key-for-the-installed-package',
};

const USER_APP = `
import { App, Stack } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { type SettingsInput, Shortstack, ShortstackStack } from 'shortstack';

// @ts-expect-error A misspelt setting must not compile.
export const wrong: SettingsInput = { timezon: 'UTC' };

const app = new App();
const site = new Stack(app, 'Site');
const links = new Shortstack(site, 'Links', { settings: { timezone: 'Europe/Dublin' } });
const own: Stack = new ShortstackStack(app, 'Own');
const tables = (stack: Stack): number => Object.keys(Template.fromStack(stack).findResources('AWS::DynamoDB::Table')).length;
console.log(tables(site), tables(own), Stack.of(links.tables.redirects) === site, own instanceof Stack);
`;

let scratch: string;
let source: string;

async function inFolder(cwd: string, command: string, ...args: string[]): Promise<string> {
  const options = { cwd, env: { ...env, CDK_OUTDIR: join(cwd, 'cdk.out') } };
  const { stdout } = await promisify(execFile)(command, args, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** A repository of the working tree, so that what is tested is what is about to be committed. */
async function copySource(): Promise<void> {
  const files = await inFolder(PACKAGE_ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((name) => name && existsSync(join(PACKAGE_ROOT, name)))) {
    cpSync(join(PACKAGE_ROOT, file), join(source, file));
  }
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.org', '-c', 'commit.gpgsign=false'];
  await inFolder(source, 'git', 'init', '-q');
  await inFolder(source, 'git', 'add', '.');
  await inFolder(source, 'git', ...author, 'commit', '-qm', 'Copy');
}

async function tarball(): Promise<string> {
  symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(source, 'node_modules'), 'junction');
  mkdirSync(join(source, 'dist/chunks'), { recursive: true });
  writeFileSync(join(source, STALE_CHUNK), '');
  return join(source, (await inFolder(source, 'npm', 'pack', '--silent')).trim());
}

beforeAll(async () => {
  scratch = mkdtempSync(join(tmpdir(), 'shortstack-package-'));
  source = join(scratch, 'source');
  await copySource();
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }), INSTALL_MS);

it('locks its dependencies to no registry', () => {
  expect(readFileSync(join(PACKAGE_ROOT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});

describe.each([
  ['a tarball', tarball],
  ['a git URL', async (): Promise<string> => `git+${pathToFileURL(source)}`],
])('installed from %s', { timeout: 300_000 }, (_, specifier) => {
  let app: string;
  beforeAll(async () => {
    app = mkdtempSync(join(scratch, 'app-'));
    writeFileSync(join(app, 'package.json'), '{"private": true}');
    await inFolder(app, 'npm', 'install', await specifier());
  }, INSTALL_MS);

  it('has its manual, and no sources or stale chunks', () => {
    const present = (path: string): boolean => existsSync(join(app, 'node_modules/shortstack', path));
    expect(['docs/cli.md', 'lib', 'test', STALE_CHUNK].filter(present)).toEqual(['docs/cli.md']);
  });

  it('serves, and passes its own check', async () => {
    const command = join(app, 'node_modules/.bin/shortstack');
    const server = spawn(command, ['serve', '--port', '0'], { cwd: app, env, stdio: ['ignore', 'pipe', 'inherit'] });
    const closed = once(server, 'close');
    onTestFinished(async () => {
      server.kill();
      await closed;
    });
    const [greeting] = await Promise.race([once(createInterface(server.stdout), 'line'), closed]);
    expect(greeting).toMatch(/running at http:/);
    const url = String(greeting).replace(/.* /, '');

    expect(await inFolder(app, command, 'check', '--url', url)).toContain('works');
    expect((await fetch(`${url}/handle/console`)).status).toBe(200);
    // SQLite is read by a WebAssembly file, which has to be found from the installed place.
    const sample = fixturePath('goshort.sqlite');
    expect(await inFolder(app, command, 'import', sample, '--url', url)).toContain('4 imported');
  });

  it('leaves the CDK out, and says so when the construct is asked for', async () => {
    expect(existsSync(join(app, 'node_modules/aws-cdk-lib'))).toBe(false);
    await expect(inFolder(app, process.execPath, '-e', "import('shortstack')")).rejects.toThrow(
      'Run: npm install aws-cdk-lib constructs',
    );
  });

  it('gives ESM and CommonJS apps a typed construct that synthesizes', { timeout: INSTALL_MS }, async () => {
    const { peerDependencies } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
    await inFolder(app, 'npm', 'install', ...Object.entries(peerDependencies).map((peer) => peer.join('@')));
    const files = ['app.mts', 'app.cts'];
    for (const file of files) writeFileSync(join(app, file), USER_APP);
    // node16 is the strictest setting: it lets CommonJS import no ES module.
    const compilerOptions = { module: 'node16', target: 'es2022', strict: true, skipLibCheck: true, types: [] };
    writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
    await inFolder(app, join(PACKAGE_ROOT, 'node_modules/.bin/tsc'), '-p', '.');
    for (const file of ['app.mjs', 'app.cjs'])
      expect(await inFolder(app, process.execPath, file)).toBe('3 3 true true\n');
  });
});
