import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, it } from 'vitest';
import { button, downloadBy, eventually, field, focused, listedCodes, problemOf, region, useRig } from './rig.js';

describe('managing a link', () => {
  const rig = useRig();
  const stored = async (code: string): Promise<unknown> =>
    (await rig.service.call('GET', `/handle/links/${code}`)).result;

  it('makes one with options, reading times in the zone of the browser', async () => {
    const page = await rig.signIn('', 'admin', { timezoneId: 'Asia/Taipei' });
    await field(page, 'URL to shorten').fill('example.org/menu');
    await page.getByText('Options').click();
    await field(page, 'Custom code').fill('menu');
    await field(page, 'Tags').fill('print, café');
    await field(page, 'Expires').fill('2099-01-31T18:00');
    await field(page, 'Visit limit').fill('20');
    await field(page, 'Status').selectOption('307');
    await page.getByLabel('Ask before going on').check();
    await button(page, 'Shorten').click();
    await region(page, 'Your short link').waitFor();
    expect(await stored('menu')).toMatchObject({
      redirect: 'https://example.org/menu',
      tags: ['print', 'café'],
      expires_at: '2099-01-31T10:00:00.000Z',
      max_visits: 20,
      status: 307,
      confirm: true,
    });
  });

  it.each([
    ['Custom code', 'taken', /taken|exists|in use/],
    ['Custom code', 'two words', /letters/],
    ['Visit limit', '0', /at least 1/],
    ['Visit limit', 'ten', /number/],
    ['Tags', `fine, ${'x'.repeat(65)}`, /at most 64/],
    ['Once expired, send to', 'ftp://example.org/', /not allowed/],
  ])('unfolds the options to refuse %s "%s" beside its field', async (label, value, problem) => {
    await rig.service.create({ short: 'taken', overwrite: true });
    const page = await rig.signIn();
    await field(page, 'URL to shorten').fill(rig.site);
    await page.getByText('Options').click();
    await field(page, label).fill(value);
    await page.getByText('Options').click();
    await button(page, 'Shorten').click();
    expect(await problemOf(field(page, label))).toMatch(problem);
    await focused(field(page, label));
  });

  it('refuses a half-typed expiry, rather than making a link without one', async () => {
    const page = await rig.signIn();
    await field(page, 'URL to shorten').fill(rig.site);
    await page.getByText('Options').click();
    await field(page, 'Expires').pressSequentially('0101');
    await button(page, 'Shorten').click();
    expect(await problemOf(field(page, 'Expires'))).toContain('date and a time');
  });

  it('shows a new link at once, though the list lags', async () => {
    const page = await rig.signIn('#/hosts');
    await page.route('**/handle/links?*', (route) =>
      route.fulfill({ json: { success: 1, result: { links: [], cursor: null } } }),
    );
    await page.getByRole('link', { name: 'Links', exact: true }).click();
    await field(page, 'URL to shorten').fill(rig.site);
    await page.keyboard.press('Enter');
    await eventually(() => listedCodes(page)).toHaveLength(1);
  });

  it('edits by keyboard, and keeps what someone else changed meanwhile', async () => {
    await rig.service.create({ short: 'edited', title: 'Before', max_visits: 5 });
    const page = await rig.signIn();
    await button(page, 'Edit /edited').press('Enter');
    const dialog = page.getByRole('dialog');
    await focused(field(dialog, 'Target'));
    await rig.service.call('PATCH', '/handle/links/edited', { tags: ['meanwhile'] });
    await field(dialog, 'Visit limit').fill('');
    await field(dialog, 'Title').fill('After');
    await page.keyboard.press('Enter');
    await focused(button(page, 'Edit /edited'));
    await region(page, 'Your links').getByText('After').waitFor();
    expect(await stored('edited')).toMatchObject({ title: 'After', max_visits: null, tags: ['meanwhile'] });
  });

  it('deletes only after confirmation', async () => {
    await rig.service.create({ short: 'doomed' });
    const page = await rig.signIn('#/links?q=doomed');
    await button(page, 'Delete /doomed').press('Enter');
    await focused(button(page, 'Cancel'));
    await page.keyboard.press('Escape');
    await page.locator('dialog').waitFor({ state: 'detached' });
    expect(await stored('doomed')).toMatchObject({ state: 'active' });

    await button(page, 'Delete /doomed').press('Enter');
    await button(page, 'Delete').press('Enter');
    await page.getByText('No links match').waitFor();
    await focused(page.getByRole('heading', { name: 'Links' }));
    expect((await rig.service.visit('/doomed')).status).toBe(410);

    await page.getByLabel('Show deleted').click();
    await region(page, 'Your links').getByText('Deleted').waitFor();
  });

  it('takes down the Copy banner of a deleted link, which Undo or Restore brings back', async () => {
    const page = await rig.signIn();
    await field(page, 'URL to shorten').fill(`${rig.site}/back`);
    await page.keyboard.press('Enter');
    const path = new URL((await region(page, 'Your short link').locator('.url').getAttribute('href')) ?? '').pathname;
    await button(page, `Delete ${path}`).click();
    await button(page, 'Delete').click();
    await region(page, 'Your short link').waitFor({ state: 'detached' });
    await button(page, 'Undo').click();
    await page.getByRole('link', { name: path, exact: true }).click();
    expect((await rig.service.visit(path)).status).toBe(301);

    await button(page, 'Delete').click();
    await button(page.getByRole('dialog'), 'Delete').click();
    await button(page, 'Restore').click();
    await button(page, 'Edit').waitFor();
    expect((await rig.service.visit(path)).status).toBe(301);
  });

  it('shows a right-to-left title, an encoded target and, on a phone, the QR code as people need them', async () => {
    const redirect = `https://example.org/${encodeURIComponent('תפריט')}`;
    await rig.service.create({ short: 'rtl', title: 'תפריט 2026!', redirect });
    const page = await rig.signIn('#/links/rtl', 'admin', { viewport: { width: 360, height: 640 } });
    expect(await page.getByRole('link', { name: 'example.org/תפריט' }).getAttribute('href')).toBe(redirect);
    await page.locator('h1:dir(rtl)').waitFor();
    const box = await page.getByRole('img', { name: 'QR code' }).boundingBox();
    expect(box.y + box.height).toBeLessThan(640);
  });

  it('says so while the service hangs, and gives up in the end', async () => {
    const page = await rig.signIn('#/hosts');
    await page.clock.install();
    await page.route('**/handle/links?*', () => undefined);
    await Promise.all([page.waitForRequest('**/handle/links?*'), page.getByRole('link', { name: 'Links' }).click()]);
    await page.clock.runFor(6000);
    await page.getByText('slow to answer').waitFor();
    await page.clock.runFor(25_000);
    await page.getByText('The service did not answer').waitFor();
    await page.getByText('slow to answer').waitFor({ state: 'detached' });
  });

  it('saves the QR code as SVG and as PNG', async () => {
    await rig.service.create({ short: 'poster' });
    const page = await rig.signIn('#/links/poster');
    const svg = await downloadBy(button(page, 'Download SVG'));
    expect(svg.name).toBe('poster.svg');
    expect(svg.contents.toString()).toContain(
      await region(page, 'QR code').locator('[role=img] path').getAttribute('d'),
    );
    const png = await downloadBy(button(page, 'Download PNG'));
    expect([png.name, png.contents.toString('latin1', 1, 4)]).toEqual(['poster.png', 'PNG']);
    expect(png.contents.readUInt32BE(16)).toBeGreaterThanOrEqual(1024);

    await page.getByRole('img', { name: `${rig.service.url}/poster?utm_source=qr` }).waitFor();
    await field(page, 'Count scans as').fill('bus stop');
    await page.getByRole('img', { name: '/poster?utm_source=bus+stop' }).waitFor();
    expect((await downloadBy(button(page, 'Download SVG'))).name).toBe('poster-bus stop.svg');
  });
});

describe('a long list', () => {
  const rig = useRig();
  const COUNT = 1100;
  const rows = (page: Page): Promise<number> => region(page, 'Your links').getByRole('listitem').count();

  beforeAll(async () => {
    await rig.service.create({ short: 'oldest', title: 'A needle', tags: ['rare'] });
    rig.service.clock.advance(1000);
    for (const start of [0, COUNT / 2]) {
      const batch = Array.from({ length: COUNT / 2 }, (_, index) => ({ redirect: `${rig.site}/${start + index}` }));
      expect((await rig.service.call('POST', '/handle/batch-create', batch)).status).toBe(201);
    }
  });

  it('shows more on request, and Back returns to the same row', async () => {
    const page = await rig.signIn();
    await button(page, 'Show more').click();
    await eventually(() => rows(page)).toBeGreaterThanOrEqual(50);
    const codes = await listedCodes(page);
    const row = page.getByRole('link', { name: codes[40], exact: true });
    await row.click();
    await page.getByRole('heading', { name: codes[40] }).waitFor();
    await page.goBack();
    await focused(row);
    expect(await listedCodes(page)).toEqual(codes);
  });

  it('searches past pages without a match, and filters by a tag', async () => {
    const page = await rig.signIn();
    await field(page, 'Search links').fill('NEEDLE');
    await eventually(() => listedCodes(page)).toEqual(['/oldest']);
    await page.getByRole('link', { name: 'rare', exact: true }).click();
    await page.getByText('Tag: rare').waitFor();
    await eventually(() => listedCodes(page)).toEqual(['/oldest']);
    await eventually(() => field(page, 'Search links').inputValue()).toBe('');
    await page.goBack();
    await eventually(() => field(page, 'Search links').inputValue()).toBe('NEEDLE');
  });

  it('says when it cannot load, and tries again on request', async () => {
    const page = await rig.signIn('#/hosts');
    await page.route('**/handle/links?*', (route) => route.abort(), { times: 1 });
    await page.getByRole('link', { name: 'Links', exact: true }).click();
    await page.getByText('The service did not answer').waitFor();
    await button(page, 'Try again').click();
    await eventually(() => rows(page)).toBeGreaterThanOrEqual(25);
  });

  it('exports every link as one CSV file', async () => {
    const page = await rig.signIn();
    const { name, contents } = await downloadBy(button(page, 'Export CSV'));
    expect(name).toMatch(/\.csv$/);
    expect(contents.toString().trim().split('\n')).toHaveLength(COUNT + 2);
  });
});
