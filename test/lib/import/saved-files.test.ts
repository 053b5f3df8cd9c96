import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openSource, UnreadableFile } from '../../../lib/import/index.js';
import { fixture, read, refusalOf, save } from './reading.js';

type Change = (text: string) => string | Buffer;

const cellsOf = (text: string): string[][] => parse(text);
const withDelimiter =
  (delimiter: string) =>
  (text: string): string =>
    stringify(cellsOf(text), { delimiter });
const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');

const ANY_TABLE: Record<string, Change> = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'separate accents': (text) => text.normalize('NFD'),
  gzip: (text) => gzipSync(text),
  CRLF: (text) => text.replace(/\r?\n/g, '\r\n'),
  CR: (text) => text.replace(/\r?\n/g, '\r'),
  'mixed line ends': (text) => text.replace(/\r?\n/, '\r'),
  'no last line end': (text) => text.trimEnd(),
  semicolons: withDelimiter(';'),
  tabs: withDelimiter('\t'),
  "Excel's Unicode Text": (text) => utf16(`\ufeff${withDelimiter('\t')(text)}`),
  'a sep= line': (text) => `sep=;\n${withDelimiter(';')(text)}`,
  'quotes on every cell': (text) => stringify(cellsOf(text), { quoted: true, quoted_empty: true }),
  'spaces around cells': (text) =>
    cellsOf(text)
      .map((cells) => `${cells.map((cell) => (cell.includes(',') ? `"${cell}"` : cell)).join(' , ')}\n`)
      .join(''),
  'empty rows': (text) => `\n${text.replaceAll('\n', '\n\n  \n,,,\n')}`,
  'an empty last column': (text) => stringify(cellsOf(text).map((cells) => [...cells, ''])),
  'a title': (text) => `Links of March,,,\n,,,\n# Exported: 2026-03-09\n${text}`,
  'a row of totals': (text) => `${text}Total,,412\n`,
  'a code fence': (text) => `\`\`\`csv\n${text}\`\`\`\n`,
};

const WITH_HEADER: Record<string, Change> = {
  'headers in capitals': (text) => text.replace(/.*/, (header) => header.toUpperCase()),
  'headers as words': (text) => text.replace(/.*/, (header) => header.replace(/_|(?<=[a-z])(?=[A-Z])/g, ' ')),
  'columns reversed': (text) => stringify(cellsOf(text).map((cells) => cells.reverse())),
  'another column': (text) => stringify(cellsOf(text).map((cells, index) => [index ? 'x' : 'Remarks', ...cells])),
  'a title that names a column': (text) => `Destination,all\n${text}`,
  'its header repeated': (text) => `${text}${text.split('\n')[0]}\n`,
};

describe.each(['shlink', 'dub', 'yourls', 'bitly', 'shortio', 'distill-import', 'distill-backup'])('%s.csv', (name) => {
  const text = fixture(`${name}.csv`).toString();
  const changes = name === 'distill-backup' ? ANY_TABLE : { ...ANY_TABLE, ...WITH_HEADER };

  test.each(Object.entries(changes))('is the same with %s', async (_, change) => {
    const { format, records } = await read(text);
    const changed = await read(change(text));
    expect([changed.format, changed.records, changed.errors]).toEqual([format, records, []]);
  });
});

describe('encodings', () => {
  const withTitle = (hex: string): Buffer =>
    Buffer.concat([Buffer.from('url,title\nhttps://example.org,'), Buffer.from(hex, 'hex'), Buffer.from('\n')]);

  test('Windows-1252 has its own signs, and a note says that it was assumed', async () => {
    const { links, notes } = await read(withTitle('9335208094'));
    expect(links[0]?.title).toBe('“5 €”');
    expect(notes).toEqual([expect.stringMatching(/Windows-1252.*line 2.*--encoding/)]);
    expect((await read(withTitle('80'), { encoding: 'cp1252' })).links[0]?.title).toBe('€');
  });

  test('one stray byte does not spoil the UTF-8 around it', async () => {
    expect((await read(withTitle('436166e920e88f9ce596ae'))).links[0]?.title).toBe('Café 菜單');
  });

  test.each([
    ['windows-1251', 'cce5edfe', 'Меню'],
    ['gbk', 'b2cbb5a5', '菜单'],
    ['shift_jis', '8381836a8385815b', 'メニュー'],
    ['cp932', '836583588367', 'テスト'],
    ['cp950', 'a578a55f', '台北'],
    ['MS950', 'a578', '台'],
    ['cp936', 'd6d0', '中'],
    ['windows-949', 'b8deb4ba', '메뉴'],
    ['cp1250', '4d61b36120666972', 'Mała fir'],
  ])('%s needs --encoding', async (encoding, hex, title) => {
    expect(await refusalOf(save(withTitle(hex)))).toMatch(/^Line 2 .*--encoding/);
    expect((await read(withTitle(hex), { encoding })).links[0]?.title).toBe(title);
  });

  test.each(['élève', '«Oui» à Noël', '¿Qué?', '20°C', '5 µm', 'Größe', 'AÇÃO', '© Acme®', '£5', 'l´été'])(
    '%s is still Western',
    async (title) => {
      expect((await read(withTitle(Buffer.from(title, 'latin1').toString('hex')))).links[0]?.title).toBe(title);
    },
  );

  test('an --encoding that is unknown or does not fit is refused', async () => {
    expect(await refusalOf(save(withTitle('e9')), { encoding: 'klingon' })).toMatch(/"klingon" is not known/);
    expect(await refusalOf(save(withTitle('e9')), { encoding: 'utf-8' })).toMatch(/not valid utf-8/);
  });

  test('characters and line ends may straddle the pieces in which a file is read', async () => {
    for (const before of [65_535, 65_534]) {
      const start = 'url,title,remarks\r\nhttps://example.org,,'.padEnd(before, 'x');
      const { errors } = await read(`${start}${before % 2 ? '' : '菜'}\r\n,a\r\n`);
      expect(errors).toEqual(['line 3: has no target URL']);
    }
  });
});

describe('files that cannot be read', () => {
  test.each([
    ['empty', '', /is empty/],
    ['blank', '\ufeff \n\n', /is empty/],
    ['a workbook', Buffer.from('504b030414000600', 'hex'), /Save the sheet as CSV/],
    ['binary', Buffer.alloc(500), /not text/],
    ['UTF-32', Buffer.from('fffe000061000000', 'hex'), /UTF-32/],
    ['a compressed database', gzipSync(fixture('goshort.sqlite')), /unpacked first/],
    ['one endless line', gzipSync('a'.repeat(33 * 1024 * 1024)), /Line 1 is longer/],
  ])('%s', async (_, content, message) => {
    expect(await refusalOf(save(content))).toMatch(message);
  });

  test('a missing file and a folder', async () => {
    expect(await refusalOf(`${save('')}-missing`)).toMatch(/no such file/);
    expect(await refusalOf(dirname(save('')))).toMatch(/is a folder/);
  });

  test('damaged text gives rows or a refusal, and never a crash', async () => {
    const names = ['shlink.csv', 'bitly.csv', 'distill-backup.csv', 'shortstack.csv', 'urls.txt', 'redirector.json'];
    names.push('import/yourls-dump.sql', 'import/_redirects', 'import/old-new.csv', 'import/cloudflare-bulk.csv');
    const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('",;\n\r\t\0[{/9\xff', 'latin1'))));
    const property = fc.asyncProperty(fc.constantFrom(...names), edits, async (name, changes) => {
      const bytes = fixture(name);
      for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
      try {
        const { rows } = await openSource(save(bytes), { timezone: 'UTC' });
        for await (const { where } of rows) expect(where).toMatch(/^(line|host|entry) /);
      } catch (error) {
        if (!(error instanceof UnreadableFile)) throw error;
      }
    });
    await fc.assert(property, { seed: 2, numRuns: 300 });
  });
});

test('rows come before the file has been read to its end', async () => {
  const source = await openSource(save(`url,code\n${'https://example.org/a,a\n'.repeat(50_000)}`), { timezone: 'UTC' });
  for await (const _ of source.rows) break;
  expect(source.progress()).toBeGreaterThan(0);
  expect(source.progress()).toBeLessThan(0.5);
});
