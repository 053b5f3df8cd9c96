import { describe, expect, it } from 'vitest';
import { entriesOf, isList, separatorOf, tableOf } from '../../../lib/console/paste/pasted-list.js';

const [A, B, C] = ['https://example.org/a', 'https://example.org/b', 'https://example.org/c'];

function read(text, separator = separatorOf(text).separator) {
  return entriesOf(tableOf(text, separator)).map(
    ({ redirect, short, title, problem }) => problem ?? [redirect, short, title].join('|').replace(/\|+$/, ''),
  );
}

describe('pasted text', () => {
  it.each([
    `${A}\n`,
    `${A}\t\r\n`,
    `${A}/my file.pdf`,
    `https://web.example/2020/${A}`,
    `${A}?next=${B},${C}`,
    'https://maps.example/@48.1,11.5,15z',
  ])('%j is one URL', (text) => expect(isList(text)).toBe(false));

  it.each([
    `${A}\n${B}\n${C}`,
    `${A}\r\n\r\n ${B} \r${C}\r\n`,
    `${A} ${B}  ${C}`,
    `${A}, ${B}; ${C}`,
    `${A},${B},${C}`,
    'example.org/a example.org/b\nexample.org/c',
    `URL\n${A}\n${B}\n${C}`,
  ])('%j is three', (text) => {
    expect([isList(text), separatorOf(text).sure, read(text)]).toEqual([true, true, [A, B, C]]);
  });

  it.each([
    [`${A}\tmenu\tOur menu\n${B}\t\tJobs\n${C}`, [`${A}|menu|Our menu`, `${B}||Jobs`, C]],
    [`${A}\t\tMenu\n${B}\t\tJobs`, [`${A}||Menu`, `${B}||Jobs`]],
    [`${A}\tOur menu\n${B}\tOpen roles`, [`${A}||Our menu`, `${B}||Open roles`]],
    [`Our menu\tmenu\t${A}`, [`${A}|menu|Our menu`]],
    [`Title\tNotes\tURL\nMenu\tx\t${A}`, [`${A}||Menu`]],
    [`Ziel\tKürzel\n${A}\ta\n${B}\tb`, ['This is not a web address.', `${A}|a`, `${B}|b`]],
    [
      `${A}\tmenu\t"Two\nlines, ""quoted"""\n${B}\tjobs\t5" disk`,
      [`${A}|menu|Two lines, "quoted"`, `${B}|jobs|5" disk`],
    ],
    [`Landing page\tShort link\tPage title\n${A}\tmenu\tMenu`, [`${A}|menu|Menu`]],
    [`long_url\tshort_url\tshort_code\n${A}\t${B}\tmenu`, [`${A}|menu`]],
    [`Link\tURL\nOur menu\t${A}`, [A]],
    [`Name\tAdresse\nMenu\t${A}`, [`${A}||Menu`]],
    [`url;code\n${A};menu`, [`${A}|menu`]],
  ])('the cells %j are read by what they hold', (text, links) => expect(read(text)).toEqual(links));

  it.each([
    [`${A},menu\n${B},jobs`, [`${A}|menu`, `${B}|jobs`]],
    [`- Our menu: ${A}\n- Open roles: ${B}`, [`${A}||Our menu`, `${B}||Open roles`]],
  ])('%j has two readings, and is read as cells only on request', (text, links) => {
    expect([separatorOf(text).sure, read(text)]).toEqual([false, links]);
  });

  it('has no target where two columns hold URLs', () => {
    expect(tableOf(`${A}\t${B}`, '\t').roles).toEqual(['unused', 'unused']);
  });

  it('names the lines that make no link', () => {
    expect(read(`${A}\tmenu\nsoon\ta\n${B}\tMENU\n${B}\ttwo words\n${B}\tapi\n${A} ${B}\tb`)).toEqual([
      `${A}|menu`,
      expect.stringContaining('not a web address'),
      expect.stringContaining('earlier line'),
      expect.stringContaining('only letters'),
      expect.stringContaining('reserved'),
      expect.stringContaining('no spaces'),
    ]);
  });
});
