import { expect, test } from 'vitest';
import { DAY_MS, zoneOffset } from '../../../functions/shared/time/zone.js';
import { cleanupCron } from '../../../lib/stack/schedule-time.js';

const NOW = Date.parse('2027-01-15T00:00:00Z');

/** When EventBridge would fire for the turn into that month, counted from January 2027. */
function firing(cron: string, month: number): number {
  const [, minute, hour, day] = /^cron\((\d+) (\d+) (1|L) \* \? \*\)$/.exec(cron) ?? [];
  return Date.UTC(2027, month, 1, Number(hour), Number(minute)) - (day === 'L' ? DAY_MS : 0);
}

test.each([
  ['UTC', 'cron(0 2 1 * ? *)'],
  ['America/New_York', 'cron(0 7 1 * ? *)'],
  ['America/St_Johns', 'cron(30 5 1 * ? *)'],
  ['Etc/GMT+12', 'cron(0 14 1 * ? *)'],
  ['Europe/Athens', 'cron(0 0 1 * ? *)'],
  ['Europe/Moscow', 'cron(0 23 L * ? *)'],
  ['Asia/Kathmandu', 'cron(15 20 L * ? *)'],
  ['Australia/Sydney', 'cron(0 16 L * ? *)'],
  ['Pacific/Kiritimati', 'cron(0 12 L * ? *)'],
  ['Europe/Dublin', 'cron(0 2 1 * ? *)'],
  ['Africa/Casablanca', 'cron(0 2 1 * ? *)'],
  ['Antarctica/Troll', 'cron(0 2 1 * ? *)'],
])('%s runs at %s', (zone, cron) => {
  expect(cleanupCron(zone, NOW)).toBe(cron);
});

test('the season of the deployment does not change the schedule', () => {
  expect(cleanupCron('Europe/Berlin', Date.parse('2027-07-15'))).toBe(cleanupCron('Europe/Berlin', NOW));
});

test('for ten years, every zone is cleaned between 02:00 and 04:00 on its own 1st', () => {
  const wrong: string[] = [];
  for (const zone of Intl.supportedValuesOf('timeZone')) {
    const cron = cleanupCron(zone, NOW);
    for (let month = 1; month <= 120; month++) {
      const time = firing(cron, month);
      const localHours = (time + zoneOffset(time, zone) - Date.UTC(2027, month, 1)) / 3_600_000;
      if (!(localHours >= 2 && localHours <= 4)) wrong.push(`${zone} ${new Date(time).toISOString()}`);
    }
  }
  expect(wrong).toEqual([]);
});
