import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { cannotRead, errorCode, readStart, startsWithHex } from '../file.js';
import { UnreadableFile } from '../source.js';

export type OnProgress = (fraction: number) => void;

/** A file's content in pieces, unpacked if it is gzipped. */
export async function* readBytes(path: string, onProgress?: OnProgress): AsyncGenerator<Buffer> {
  try {
    const gzipped = startsWithHex(await readStart(path, 2), '1f8b');
    const { size } = await stat(path);
    const file = createReadStream(path);
    // The pipeline hands a failure of either stream to the loop, so its callback has nothing left to do.
    for await (const chunk of gzipped ? pipeline(file, createGunzip(), () => {}) : file) {
      onProgress?.(Math.min(1, file.bytesRead / size));
      yield chunk as Buffer;
    }
  } catch (error) {
    const code = errorCode(error);
    if (code === 'Z_BUF_ERROR') throw new UnreadableFile('The compressed file is cut short. Copy or export it again.');
    if (code.startsWith('Z_')) throw new UnreadableFile('The compressed file is damaged. Copy or export it again.');
    throw cannotRead(path, error);
  }
}
