import { describe, expect, it } from 'vitest';
import { TEAM } from '../support/service.js';
import { button, eventually, field, listedCodes, problemOf, region, useRig } from './rig.js';

describe('signing in', () => {
  const rig = useRig(TEAM);

  it.each(['not-the-key', 'ключ'])('refuses the key %s beside its field', async (key) => {
    const page = await rig.open('/handle/console');
    await field(page, 'API key').fill(key);
    await page.keyboard.press('Enter');
    expect(await problemOf(field(page, 'API key'))).toBe('This key is not valid.');
    expect(await button(page, 'Shorten a link without a key').count()).toBe(0);
  });

  it('lasts through a reload, for this tab only, until signing out', async () => {
    const page = await rig.signIn();
    await page.reload();
    await button(page, 'Sign out').waitFor();
    expect(await page.context().storageState()).toEqual({ cookies: [], origins: [] });

    const other = await page.context().newPage();
    await other.goto(page.url());
    await field(other, 'API key').waitFor();

    await button(page, 'Sign out').click();
    await field(page, 'API key').waitFor();
    expect(await page.evaluate('sessionStorage.length')).toBe(0);
  });

  it('is asked for again when the key stops working', async () => {
    const page = await rig.signIn();
    await page.getByText('No links yet').waitFor();
    await page.route('**/handle/*', (route) => route.continue({ headers: { 'x-api-key': 'replaced' } }));
    await page.getByRole('link', { name: 'Hosts' }).click();
    await page.getByText('Your key is no longer accepted').waitFor();
  });

  it('shows an author only its own links, also after an admin used the tab', async () => {
    await rig.service.create({ short: 'of-press' }, 'press');
    const page = await rig.signIn();
    await field(page, 'URL to shorten').fill(rig.site);
    await page.keyboard.press('Enter');
    await eventually(() => listedCodes(page)).toHaveLength(2);
    const [adminsCode] = await listedCodes(page);

    await button(page, 'Sign out').click();
    await field(page, 'API key').fill(rig.service.keys.press ?? '');
    await page.keyboard.press('Enter');
    await eventually(() => listedCodes(page)).toEqual(['/of-press']);
    expect(await page.getByRole('link', { name: 'Hosts' }).count()).toBe(0);

    await page.goto(`${rig.service.url}/handle/console#/links${adminsCode}`);
    await page.getByRole('heading', { name: 'No such link' }).waitFor();
    await page.goto(`${rig.service.url}/handle/console#/hosts`);
    await page.getByRole('heading', { name: 'For admins only' }).waitFor();
  });
});

describe('with publicCreate', () => {
  const rig = useRig({ publicCreate: true });

  it('a visitor shortens a URL without a key, and is offered nothing else', async () => {
    const page = await rig.open('/');
    await field(page, 'URL to shorten').fill('not a URL');
    await page.keyboard.press('Enter');
    expect(await problemOf(field(page, 'URL to shorten'))).toContain('whole URL');

    await field(page, 'URL to shorten').fill(`${rig.site}/open`);
    await page.keyboard.press('Enter');
    const shortUrl = await region(page, 'Your short link').getByRole('link').getAttribute('href');
    expect(await page.getByRole('textbox').count()).toBe(1);
    expect((await rig.service.visit(new URL(shortUrl ?? '').pathname)).location).toBe(`${rig.site}/open`);

    await button(page, 'Sign in with a key').click();
    await field(page, 'API key').waitFor();
  });
});
