import { expect, test } from 'vitest';
import { monthStart } from '../../../../functions/shared/time/zone.js';

test.each([
  ['UTC', '2026-03-01T00:00:00Z', '2026-03-01T00:00:00Z'],
  ['Pacific/Kiritimati', '2026-02-28T10:00:00Z', '2026-02-28T10:00:00Z'],
  ['Pacific/Pago_Pago', '2026-03-01T10:59:59Z', '2026-02-01T11:00:00Z'],
  ['Asia/Kathmandu', '2026-03-20T00:00:00Z', '2026-02-28T18:15:00Z'],
  ['Europe/Berlin', '2026-03-31T12:00:00Z', '2026-02-28T23:00:00Z'],
  // Midnight was skipped on the first of these days, and came twice on the second.
  ['America/Asuncion', '2023-10-15T00:00:00Z', '2023-10-01T04:00:00Z'],
  ['America/Havana', '2020-11-15T00:00:00Z', '2020-11-01T04:00:00Z'],
])('in %s, the month of %s starts at %s', (zone, time, start) => {
  expect(monthStart(Date.parse(time), zone)).toBe(Date.parse(start));
});
