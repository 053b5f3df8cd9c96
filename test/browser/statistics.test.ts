import { beforeAll, describe, expect, it } from 'vitest';
import { DAY_MS } from '../../functions/shared/time/zone.js';
import { button, eventually, field, figure, region, useRig } from './rig.js';

describe("a link's statistics", () => {
  const rig = useRig({ timezone: 'Asia/Taipei', allowedSchemes: ['http', 'https', 'tel'] });

  beforeAll(async () => {
    const { service } = rig;
    service.clock.advance(-10 * DAY_MS);
    await service.create({ short: 'news' });
    await service.visit('/news', { referer: 'https://www.facebook.com/', 'cloudfront-viewer-country': 'TW' });
    service.clock.advance(10 * DAY_MS);
    await service.visit('/news?utm_campaign=spring', { 'cloudfront-viewer-country': 'DE' });
    await service.visit('/news', { 'cloudfront-viewer-country': 'DE' });
  });

  it('name sources, countries, referrers and campaigns', async () => {
    const page = await rig.signIn('#/links/news');
    expect(await region(page, 'Sources').innerText()).toMatch(/Social\s+facebook\s1/);
    expect(await region(page, 'Countries').innerText()).toMatch(/Germany\s+2\s+67%\s+Taiwan\s+1\s+33%/);
    expect(await region(page, 'Referrers').innerText()).toContain('facebook.com');
    expect(await region(page, 'Campaigns').innerText()).toContain('spring');
    expect(await region(page, 'Visits by hour').innerText()).toContain('Asia/Taipei');
  });

  it('narrow to a period that a reload keeps', async () => {
    const page = await rig.signIn('#/links/news');
    await eventually(() => figure(page, 'Visits')).toBe('3');
    await button(page, '7 days').click();
    await eventually(() => figure(page, 'Visits')).toBe('2');
    await page.reload();
    await eventually(() => figure(page, 'Visits')).toBe('2');
    await button(page, 'Dates').click();
    await field(page, 'First day').fill('2020-01-01');
    await page.getByRole('slider', { name: 'Visits by month' }).waitFor();
    await field(page, 'Last day').fill('2020-01-31');
    await page.getByText('No visits in this period').waitFor();
  });

  it('can be read column by column with the arrow keys', async () => {
    const page = await rig.signIn('#/links/news');
    const chart = page.getByRole('slider', { name: 'Visits by day' });
    for (let day = 0; day < 10; day++) await chart.press('ArrowLeft');
    await eventually(() => chart.getAttribute('aria-valuetext')).toMatch(/: 1 visit$/);
    await chart.press('Home');
    await eventually(() => chart.getAttribute('aria-valuenow')).toBe('1');
  });

  it('follow a visit from elsewhere by themselves, as does the state', async () => {
    await rig.service.create({ short: 'once', max_visits: 1 });
    const page = await rig.signIn('#/links/once');
    await page.getByText('No visits yet').waitFor();
    await rig.service.visit('/once');
    await eventually(() => figure(page, 'Visits')).toBe('1');
    await region(page, 'Details').getByText('Used up').waitFor();
  });

  it('are not asked for while the tab is hidden', async () => {
    const page = await rig.signIn('#/links');
    await page.clock.install();
    await page.getByRole('link', { name: '/news' }).click();
    await eventually(() => figure(page, 'Visits')).toBe('3');
    const setHidden = (hidden: boolean): Promise<void> =>
      page.evaluate(`
        Object.defineProperty(document, 'hidden', { value: ${hidden}, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'));`);
    await setHidden(true);
    await page.evaluate(`{
      const real = fetch;
      window.fetch = (...all) => (calls++, real(...all));
      window.calls = 0;
    }`);
    await page.clock.runFor(120_000);
    expect(await page.evaluate('calls')).toBe(0);
    await setHidden(false);
    await eventually(() => page.evaluate('calls')).toBeGreaterThan(0);
  });

  it('stay in view through a failed refresh', async () => {
    const page = await rig.signIn('#/links/news');
    await eventually(() => figure(page, 'Visits')).toBe('3');
    await page.route('**/handle/visits/**', (route) => route.abort());
    await button(page, 'Refresh now').click();
    await page.getByText('These figures may be out of date').waitFor();
    expect(await figure(page, 'Visits')).toBe('3');
    await page.unrouteAll();
    await button(page, 'Refresh now').click();
    await page.getByText('Live', { exact: true }).waitFor();
  });

  it('show HTML in a title, tag, target, referrer or campaign as text', async () => {
    const html = '<img src=x><b>bold</b>';
    await rig.service.create({ short: 'html', title: html, tags: [html], redirect: `${rig.site}/"${html}` });
    await rig.service.visit(`/html?utm_campaign=${encodeURIComponent(html)}`, {
      referer: `https://example.org/${html}`,
    });
    const page = await rig.signIn('#/links/html');
    // The service keeps only a referrer's host, which cannot hold HTML, so the reply is altered on its way.
    await page.route('**/handle/visits/**', async (route) => {
      const json = await (await route.fetch()).json();
      json.result.referrers = [{ name: html, count: 1 }];
      await route.fulfill({ json });
    });
    await page.reload();
    await page.getByRole('heading', { name: html }).waitFor();
    for (const name of ['Details', 'Campaigns', 'Referrers']) await region(page, name).getByText(html).waitFor();
    expect(await page.locator('img, b').count()).toBe(0);

    await region(page, 'Details').getByText(html).click();
    await eventually(() => region(page, 'Your links').getByText(html, { exact: true }).count()).toBe(2);
    expect(await page.locator('img, b').count()).toBe(0);

    await page.goto(`${rig.service.url}/html+`);
    await page.getByText(html).waitFor();
    expect(await page.locator('img, b').count()).toBe(0);
  });

  it('never link to a target that is not http or https', async () => {
    await rig.service.create({ short: 'call', redirect: 'tel:5550100', expired_url: 'tel:5550101', ttl: 9999 });
    const page = await rig.signIn('#/links/call');
    await page.getByText('tel:5550100').waitFor();
    await page.getByText('tel:5550101').waitFor();
    expect(await page.locator('[href^="tel:"]').count()).toBe(0);
  });
});
