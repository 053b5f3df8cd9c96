import { renderSVG } from 'uqr';
import { expect, test } from 'vitest';
import { QR_OPTIONS } from '../../../functions/shared/links/qr.js';
import { serviceForTest } from '../../support/service.js';

test('a QR code holds the short URL, with its source as utm_source', async () => {
  const { create, call, url } = await serviceForTest({}, { stage: 's' });
  await create({ short: 'menu' });
  const drawn = (query) => call('GET', `/handle/links/menu/qr${query}`);

  for (const [query, suffix] of [
    ['', ''],
    ['?source=', ''],
    ['?source=poster', '?utm_source=poster'],
    [`?source=${encodeURIComponent(' Café & bar #2 ')}`, '?utm_source=Caf%C3%A9+%26+bar+%232'],
  ]) {
    expect((await drawn(query)).text, query).toBe(renderSVG(`${url}/menu${suffix}`, QR_OPTIONS));
  }
  expect(await drawn(`?source=${'x'.repeat(101)}`)).toMatchObject({
    status: 400,
    message: 'source: must be at most 100 bytes',
  });
  expect((await drawn('?source=a%0Ab')).status).toBe(400);
});
