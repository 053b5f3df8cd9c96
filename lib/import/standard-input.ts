import { createWriteStream, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { cannotRead } from './file.js';

/** Readers go over a file more than once, so standard input is saved to one that lasts as long as the process. */
export async function saveStandardInput(): Promise<string> {
  try {
    const folder = mkdtempSync(join(tmpdir(), 'shortstack-'));
    const tidy = (): void => rmSync(folder, { recursive: true, force: true });
    process.once('exit', tidy);
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      const interrupted = (): void => {
        tidy();
        process.off(signal, interrupted);
        process.kill(process.pid, signal);
      };
      process.on(signal, interrupted);
    }
    const path = join(folder, 'input');
    await pipeline(process.stdin, createWriteStream(path, { fd: openSync(path, 'wx') }));
    return path;
  } catch (error) {
    throw cannotRead('standard input', error);
  }
}
