import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { temporaryFolder } from '../../support/folder.js';
import { COMMAND } from '../../support/paths.js';

/** A service, or a stand-in for one. */
export interface Target {
  readonly url: string;
  readonly keys: Readonly<Record<string, string>>;
}

export interface Ended {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function environmentFor({ url, keys }: Target): NodeJS.ProcessEnv {
  return { ...process.env, SHORTSTACK_URL: url, SHORTSTACK_API_KEY: keys.admin ?? '' };
}

/** Starts the built command. */
export function start(target: Target, ...args: string[]): ChildProcessWithoutNullStreams {
  return spawn(process.execPath, [COMMAND, ...args], { env: environmentFor(target) });
}

export async function ended(child: ChildProcessWithoutNullStreams): Promise<Ended> {
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code, stdout, stderr };
}

export function run(target: Target, ...args: string[]): Promise<Ended> {
  return ended(start(target, ...args));
}

/** What a command that must succeed prints under --json. */
export async function json<Result = Record<string, unknown>>(target: Target, ...args: string[]): Promise<Result> {
  const { code, stdout, stderr } = await run(target, '--json', ...args);
  expect(code, stderr + stdout).toBe(0);
  return JSON.parse(stdout) as Result;
}

export function expectError({ code, stderr }: Ended, exitCode: number, words: string): void {
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toContain(words);
  expect(code).toBe(exitCode);
}

/** A path in a folder of its own that ends with the test. */
export function scratchFile(name: string, contents?: string | Buffer): string {
  const folder = temporaryFolder();
  if (contents !== undefined) writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

export function backupOf(records: readonly object[]): string {
  const lines = [{ type: 'shortstack-backup', version: 1 }, ...records, { type: 'end', records: records.length }];
  return scratchFile('backup.jsonl', lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
}
