import { expect, test } from 'vitest';
import { fixture, read, refusalOf, save } from './reading.js';

const text = fixture('redirector.json').toString();
const documents: unknown[] = JSON.parse(text);
const expected = [
  {
    type: 'host',
    host: 'old.example',
    default: { redirect: 'https://example.org/', status: 301 },
    rules: [
      {
        match: 'exact',
        path: '/promo',
        redirect: 'https://example.org/spring',
        status: 302,
        active_from: '2026-03-01T08:30:00.000Z',
      },
      { match: 'pattern', path: '^/docs/(\\w+)$', redirect: 'https://example.org/manual/{0}', status: 308 },
    ],
  },
  { type: 'host', host: 'www.old.example', default: { redirect: 'https://example.org/www', status: 307 }, rules: [] },
];

test.each([
  ['an array', text],
  ['one document a line', documents.map((document) => JSON.stringify(document)).join('\n')],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['a fenced block with a comment', `\`\`\`json\n// March\n${text}\`\`\`\n`],
  ['statuses in quotes', text.replace(/: (3\d\d)/g, ': "$1"')],
])('host rules are read from %s', async (_, content) => {
  const { format, records, notes } = await read(content);
  expect([format, records]).toEqual(['redirector', expected]);
  expect(notes).toEqual([expect.stringMatching(/active dates.*host old.example/)]);
});

test('one document, and none', async () => {
  expect((await read(JSON.stringify(documents[1]))).records).toEqual([expected[1]]);
  expect((await read('[]')).records).toEqual([]);
});

test('a status that is no redirect becomes 302', async () => {
  const { records, notes } = await read(text.replace('307', '399'));
  expect(records[1]).toMatchObject({ default: { status: 302 } });
  expect(notes[1]).toMatch(/became 302 \(host www.old.example\)/);
});

test('a bad host is reported by field, and the others are read', async () => {
  const { records, errors } = await read(text.replace('"pattern"', '"glob"').replace(/]\s*$/, ', 7]'));
  expect(records).toEqual([expected[1]]);
  expect(errors).toEqual([
    'host old.example: rules[1].resolver: must be simple or pattern',
    'entry 3: entry: must be an object',
  ]);
});

test('broken JSON and JSON of another kind are refused', async () => {
  expect(await refusalOf(save(text.slice(0, 200)))).toMatch(/cut short or is not valid JSON/);
  expect(await refusalOf(save(text.replace('"simple",', '"simple"')))).toMatch(/at line 9/);
  expect(await refusalOf(save('{"data": []}'))).toMatch(/neither redirector's host rules/);
});
