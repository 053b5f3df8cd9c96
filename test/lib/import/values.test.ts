import { expect, test } from 'vitest';
import { parseCount } from '../../../lib/import/values/count.js';
import { orderOf, parseDate } from '../../../lib/import/values/date.js';

test.each([
  '1204',
  '1,204',
  '1.204',
  '1 204',
  '1\u202f204',
  "1'204",
  '1204.0',
  '1,204.00',
  '1.204,00',
  '1.204E+03',
  '１２０４',
])('the count %s is 1204', (cell) => expect(parseCount(cell)).toBe(1204));

test('counts have any number of groups', () => {
  expect(['1,204,000', '12,04,000'].map(parseCount)).toEqual([1_204_000, 1_204_000]);
});

test.each(['', '-1', '1.5', '1,20', '0.204', '1,204.5', '1,204.000,1', '1.2k', '0x10', 'NaN', '1e99', '1.25e1'])(
  '%j is no count',
  (cell) => expect(parseCount(cell)).toBeUndefined(),
);

test.each([
  '2026-03-01T20:30:00Z',
  '2026-03-01 20:30',
  '2026-03-01T21:30:00+0100',
  '2026-03-02 02:00:00.000000000+05:30',
  '2026-03-01 15:30:00-05',
  '2026-03-01 20:30:00 UTC',
  '2026-03-02 04:30:00 +0800 CST m=+12.5',
  '2026/3/1 20:30',
  '01.03.2026 20:30',
  '1/3/26 8:30\u202fPM',
  '01-Mar-26 20:30',
  'March 1, 2026 at 8:30 pm',
  'Sun, 01 Mar 2026 20:30:00 GMT',
  'Sun Mar 01 2026 21:30:00 GMT+0100 (Central European Standard Time)',
  '2026/3/1 下午 08:30:00',
  '2026年3月1日 20時30分',
  '2026年3月1日（日） 午後8:30',
  '2026. 3. 1. 오후 8:30:00',
  '民國115年3月1日 20:30',
  '115/03/01 20:30',
  '1/3/2026 8:30 p. m.',
  '1772397000',
  '1772397000000',
  '46082.8541666667',
])('%s is 20:30 UTC on 1 March', (cell) => {
  expect(parseDate(cell, 'dmy')).toBe(Date.UTC(2026, 2, 1, 20, 30));
});

test.each([
  ['2027/3/1 23:59', 'Asia/Taipei', '2027-03-01T15:59:00.000Z'],
  ['2027-03-01', 'Asia/Taipei', '2027-02-28T16:00:00.000Z'],
  ['2026-03-29 01:30', 'Europe/Berlin', '2026-03-29T00:30:00.000Z'],
  ['2026-03-29 03:30', 'Europe/Berlin', '2026-03-29T01:30:00.000Z'],
  ['46082.5', 'America/New_York', '2026-03-01T17:00:00.000Z'],
  ['2027-03-01T23:59:00Z', 'Asia/Taipei', '2027-03-01T23:59:00.000Z'],
  ['2027-03-01 23:59 UTC', 'Asia/Taipei', '2027-03-01T23:59:00.000Z'],
  ['1772397000', 'Asia/Taipei', '2026-03-01T20:30:00.000Z'],
])('%s, in a file from %s, is %s', (cell, zone, time) => {
  expect(parseDate(cell, 'dmy', zone)).toBe(Date.parse(time));
});

test('12 AM is midnight', () => {
  expect(parseDate('3/1/2026 12:05 AM', 'mdy')).toBe(Date.UTC(2026, 2, 1, 0, 5));
});

test.each([
  '2026-02-30',
  '2026-03-01 25:00',
  '2026-03-01 13:00 PM',
  '2026-03-01 09:30 CST',
  '1 Smarch 2026',
  '2026',
  '#####',
])('%s is no date', (cell) => expect(parseDate(cell, 'dmy')).toBeUndefined());

test('a date shows its order only when one reading is impossible', () => {
  const dates = ['13/02/2026', '02/13/2026', '01/02/2026', '02/02/2026', '2026-01-02', '13/13/2026'];
  expect(dates.map(orderOf)).toEqual(['dmy', 'mdy', 'either', undefined, undefined, undefined]);
});
