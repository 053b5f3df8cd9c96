import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, it } from 'vitest';
import { TEAM } from '../support/service.js';
import { button, downloadBy, eventually, field, figure, paste, region, useRig } from './rig.js';

async function csvBy(trigger) {
  const { name, contents } = await downloadBy(trigger.and(trigger.page().locator('[aria-disabled=false]')));
  return { name, rows: parse(contents, { bom: true, columns: true }) };
}

describe('a whole campaign', () => {
  const rig = useRig();

  it('goes from 30 pasted URLs, by a QR code and some clicks, to its report for people only', async () => {
    const { service } = rig;
    await service.create({ short: 'untagged' });
    const page = await rig.signIn();
    await paste(page, Array.from({ length: 30 }, (_, index) => `${rig.site}/stall/${index}`).join('\n'));
    await field(page, 'Tags').fill('spring');
    await button(page, 'Make 30 links').click();
    const { rows: made } = await downloadBy(button(page, 'Download CSV')).then(({ contents }) => ({
      rows: parse(contents, { bom: true, columns: true }),
    }));
    expect(made).toHaveLength(30);
    const [first, second, third] = made.map(({ code }) => code);

    await region(page, 'Your short links').getByRole('link').first().click();
    expect((await downloadBy(button(page, 'Download PNG'))).name).toBe(`${first}.png`);
    const label = await page.getByRole('img', { name: 'QR code' }).getAttribute('aria-label');
    const scanned = label.replace(`QR code for ${service.url}`, '');
    for (const path of [scanned, scanned, scanned, `/${second}`, '/untagged']) await service.visit(path);
    for (const path of [scanned, `/${third}`])
      await service.visit(path, { 'user-agent': 'Slackbot-LinkExpanding 1.0' });
    await service.totals.run();

    await page.getByRole('link', { name: 'Report', exact: true }).click();
    await eventually(() => figure(page, 'Visits')).toBe('7');
    await field(page, 'Tag').selectOption('spring');
    await eventually(() => figure(page, 'Visits')).toBe('6');
    await button(page, 'People only').click();
    await eventually(() => figure(page, 'Visits by people')).toBe('4');
    expect(await region(page, 'Placements (utm_source)').innerText()).toMatch(/qr\s+3\s/);
    const { name, rows } = await csvBy(button(page, 'CSV by link'));
    expect(name).toMatch(/^spring-.*-people-by-link\.csv$/);
    expect(rows.map(({ short, redirect, visits }) => [short, redirect, visits])).toEqual([
      [first, `${rig.site}/stall/0`, '3'],
      [second, `${rig.site}/stall/1`, '1'],
    ]);

    await region(page, 'Links by visits')
      .getByRole('link', { name: `/${first}` })
      .click();
    await eventually(() => figure(page, 'Visits by people')).toBe('3');
    const byDay = await csvBy(button(page, 'CSV by day'));
    expect([byDay.rows.length, byDay.rows.reduce((sum, { visits }) => sum + Number(visits), 0)]).toEqual([30, 3]);
  });
});

describe('the report', () => {
  const rig = useRig(TEAM);

  beforeAll(async () => {
    const { service } = rig;
    const now = new Date();
    const visitIn = async (monthsAgo, ...paths) => {
      service.clock.set(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() - monthsAgo, 10));
      for (const path of paths) await service.visit(path);
    };
    await visitIn(3);
    for (const short of ['kept', 'gone']) await service.create({ short }, 'press');
    await service.create({ short: 'shop' }, 'shop');
    await visitIn(2, '/kept', '/kept');
    await visitIn(1, '/kept', '/kept', '/gone', '/shop');
    await service.call('DELETE', '/handle/links/gone');
    service.clock.set(Date.now());
    await service.totals.run();
  });

  it("compares an author's last month with the month before, and says what deleted links add", async () => {
    const page = await rig.signIn('#/overview', 'press');
    await button(page, 'Last month').click();
    await eventually(async () => [await figure(page, 'Visits'), await figure(page, 'Change')]).toEqual(['3', '+50%']);
    await page.getByText('The total includes 1 visit to 1 deleted link.').waitFor();
    expect(await region(page, 'Links by visits').innerText()).toMatch(/\/kept.*\/gone\s+Deleted/s);

    await page.emulateMedia({ media: 'print' });
    expect(await page.getByRole('button').or(page.getByRole('navigation')).count()).toBe(0);
    await page.getByText('All your links · People and bots').waitFor();
  });

  it('says which days still hold bots', async () => {
    const days = { '2025-05-01': { total: 5, bots: 2, browsers: [['Chrome', 5]] } };
    const records = [{ type: 'link', short: 'old', redirect: rig.site, statistics: { days } }];
    await rig.service.call('POST', '/handle/import', { records });
    const page = await rig.signIn('#/links/old?bots=0');
    await page.getByText('Some visits (May 1, 2025) were counted before bots were kept apart').waitFor();
    expect(await figure(page, 'Visits by people')).toBe('3');
  });
});
