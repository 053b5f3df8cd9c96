import { describe, expect, it } from 'vitest';
import { button, eventually, field, problemOf, region, useRig } from './rig.js';

const IPHONE = 'Mozilla/5.0 (iPhone; CPU iPhone OS 17_4 like Mac OS X) AppleWebKit/605.1.15 Mobile/15E148 Safari/604.1';

describe('rules, passwords and viewers', () => {
  const rig = useRig({
    apiKeys: [
      { name: 'admin', role: 'admin' },
      { name: 'board', role: 'viewer' },
    ],
  });

  it('one link sends an iPhone, a German browser and everyone else to three targets, and counts each', async () => {
    const { service } = rig;
    await service.create({ short: 'app', redirect: 'https://example.org/en' });
    const page = await rig.signIn('#/links/app');
    await button(page, 'Set up rules').click();
    const dialog = page.getByRole('dialog');
    const rule = (number) => dialog.getByRole('group', { name: `Rule ${number}`, exact: true });
    await button(dialog, 'Add a rule').click();
    await field(rule(1), 'Send to').fill('example.org/de');
    await button(dialog, 'Save').click();
    await dialog.getByText('Rule 1 would take every visitor').waitFor();
    await field(rule(1), 'Languages').fill('german');
    await button(dialog, 'Save').click();
    expect(await problemOf(field(rule(1), 'Languages'))).toContain('language tag');
    await field(rule(1), 'Languages').fill('de');
    await button(dialog, 'Add a rule').click();
    await field(rule(2), 'Send to').fill('example.org/ios');
    await field(rule(2), 'On iPhone').check();
    await button(dialog, 'Move rule 2 up').click();

    const verdict = () => dialog.getByRole('status').innerText();
    await dialog.getByText('Try it as a visitor').click();
    await field(dialog, 'Their languages').fill('fr, de-AT');
    await eventually(verdict).toMatch(/No rule fits.*example.org\/en/s);
    await dialog.getByLabel('Language of the link').fill('en');
    await eventually(verdict).toMatch(/Rule 2.*example.org\/de/s);
    await field(dialog, 'Their device').selectOption('iPhone');
    await eventually(verdict).toMatch(/Rule 1.*example.org\/ios/s);
    await button(dialog, 'Save').click();
    await region(page, 'Rules').getByText('Reading German').waitFor();

    const visitors = [{ 'user-agent': IPHONE }, { 'accept-language': 'fr, de-AT' }, {}];
    for (const [index, headers] of visitors.entries()) {
      for (let visit = index; visit < 3; visit++) await service.visit('/app', headers);
    }
    await button(page, 'Refresh now').click();
    await eventually(() => region(page, 'Targets').innerText()).toMatch(/\/ios\s+3\s.*\/de\s+2\s.*\/en\s+1\s/s);
  });

  it('a country rule is warned of where the service gets no country', async () => {
    await rig.service.create({ short: 'local', rules: [{ redirect: 'https://example.org/at', country: ['AT'] }] });
    const { warnings } = (await rig.service.call('GET', '/handle/links/local')).result;
    const page = await rig.signIn('#/links/local');
    await page.getByRole('alert').getByText(warnings[0]).waitFor();
    await region(page, 'Rules').getByText('In Austria').waitFor();
  });

  it('a password is set, kept through another edit, and removed', async () => {
    const page = await rig.signIn();
    const enter = async (password) => {
      const headers = { 'content-type': 'application/x-www-form-urlencoded' };
      return (await rig.service.call('POST', '/staff', `password=${password}`, { key: null, headers })).status;
    };
    await field(page, 'URL to shorten').fill(rig.site);
    await page.getByText('Options').click();
    await field(page, 'Custom code').fill('staff');
    await field(page, 'Password').fill('tulip');
    await button(page, 'Shorten').click();
    await page.getByRole('link', { name: 'Statistics' }).click();
    await button(page, 'Edit').click();
    await field(page, 'Title').fill('For staff');
    await button(page, 'Save').click();
    await page.getByRole('heading', { name: 'For staff' }).waitFor();
    expect([(await rig.service.visit('/staff')).location, await enter('tulip')]).toEqual([undefined, 303]);

    await button(page, 'Edit').click();
    await field(page, 'Remove the password').check();
    await button(page, 'Save').click();
    await region(page, 'Details').getByText('Password').waitFor({ state: 'detached' });
    expect((await rig.service.visit('/staff')).status).toBe(301);
  });

  it('a viewer has nothing that writes, and is told when a target is hidden', async () => {
    const rules = [{ redirect: 'https://example.org/secret-ios', device: ['ios'] }];
    await rig.service.create({ short: 'shut', redirect: 'https://example.org/secret', password: 'tulip', rules });
    const page = await rig.signIn('#/links', 'board');
    const writers = page.getByRole('button', { name: /Shorten|Edit|Delete|Restore|rules/ });
    await region(page, 'Your links').getByText('Target hidden').waitFor();
    expect(await writers.or(page.getByRole('checkbox', { name: 'Select' })).count()).toBe(0);
    await page.getByRole('link', { name: '/shut' }).click();
    await region(page, 'Rules').getByText('Target hidden').first().waitFor();
    expect(await writers.count()).toBe(0);
    expect(await page.content()).not.toContain('secret');
  });
});
