import { expect, test } from 'vitest';
import { clientOf } from '../../../../functions/shared/visits/client.js';
import { referringHost, sourceOf } from '../../../../functions/shared/visits/source.js';

const source = (referer, query = '', userAgent = '') =>
  sourceOf({ host: referringHost(referer), userAgent, query: new URLSearchParams(query), ownHosts: ['s.example'] });

test.each(
  Object.entries({
    'www.google.com': 'search/google',
    'www.google.co.jp': 'search/google',
    'google.com.tw': 'search/google',
    'docs.google.com': 'link',
    'google.evil.com': 'link',
    'notgoogle.com': 'link',
    'mail.google.com': 'email/gmail',
    'gemini.google.com': 'search/gemini',
    'hangouts.google.com': 'social/google hangout',
    'plumbing.com': 'link',
    'cn.bing.com': 'search/bing',
    'tw.search.yahoo.com': 'search/yahoo',
    'search.yahoo.co.jp': 'search/yahoo',
    'news.yahoo.com': 'link',
    'mail.yahoo.co.jp': 'email/yahoo',
    'yandex.ru': 'search/yandex',
    'mail.yandex.ru': 'email/yandex',
    'mail2.daum.net': 'email/daum',
    'outlook.live.com': 'email/hotmail',
    'outlook.office.com': 'email/outlook',
    'mail.proton.me': 'email/proton',
    'L.Facebook.com.': 'social/facebook',
    'facebook.com.evil.example': 'link',
    'x.com': 'social/twitter',
    't.co': 'social/twitter',
    'netflix.com': 'link',
    'www.pinterest.co.uk': 'social/pinterest',
    'l.instagram.com': 'social/instagram',
    'go.bsky.app': 'social/bluesky',
    'duckduckgo.com': 'search/duckduckgo',
    'chatgpt.com': 'search/chatgpt',
    'www.perplexity.ai': 'search/perplexity',
    's.example:8443': 'internal',
    constructor: 'link',
  }),
)('a Referer on %s is %s', (host, expected) => {
  expect(source(`https://${host}/path?gclid=ignored`)).toBe(expected);
});

test.each([
  [undefined, '', 'direct'],
  ['about:blank', '', 'direct'],
  ['not a url', '', 'unknown'],
  ['android-app://com.google.android.gm/', '', 'email/gmail'],
  ['android-app://com.google.android.googlequicksearchbox/https/www.google.com', '', 'search/google'],
  ['android-app://com.Slack', '', 'social/slack'],
  [undefined, 'gclid=1', 'ad/google'],
  ['https://mail.google.com/', 'wbraid=1', 'ad/google'],
  [undefined, 'msclkid=1', 'ad/bing'],
  [undefined, 'utm_medium=CPC', 'ad/unknown'],
  ['https://l.facebook.com/', 'utm_medium=paid_social&fbclid=1', 'ad/facebook'],
  ['https://l.facebook.com/', 'fbclid=1', 'social/facebook'],
  [undefined, 'fbclid=1', 'social/facebook'],
  ['https://l.instagram.com/', 'fbclid=1', 'social/instagram'],
  ['https://x.com/', 'utm_medium=email', 'email/utm_medium'],
  [undefined, 'civimail_x_q=1', 'email/civimail'],
])('%s with ?%s is %s', (referer, query, expected) => {
  expect(source(referer, query)).toBe(expected);
});

test("LINE's in-app browser is social without a Referer", () => {
  expect(source(undefined, '', 'Mozilla/5.0 (iPhone) Mobile/15E148 Safari Line/13.1.0')).toBe('social/line');
  expect(source(undefined, '', 'Mozilla/5.0 Airline/1.0')).toBe('direct');
});

test.each([
  [
    '(Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/124.0.0.0 Safari/537.36 Edg/124.0',
    'desktop',
    'Edge',
  ],
  ['(X11; Linux x86_64; rv:125.0) Gecko/20100101 Firefox/125.0', 'desktop', 'Firefox'],
  [
    '(Linux; Android 14; K) AppleWebKit/537.36 (KHTML, like Gecko) SamsungBrowser/25.0 Chrome/121.0.0.0 Mobile Safari/537.36',
    'mobile',
    'Samsung Internet',
  ],
  ['(Linux; Android 14; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/124.0.0.0 Safari/537.36', 'tablet', 'Chrome'],
  [
    '(iPad; CPU OS 17_4 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.4 Mobile/15E148 Safari/604.1',
    'tablet',
    'Safari',
  ],
  ['(compatible; Googlebot/2.1; +http://www.google.com/bot.html)', 'bot', undefined],
])('Mozilla/5.0 %s is a %s', (agent, device, browser) => {
  expect(clientOf(`Mozilla/5.0 ${agent}`)).toEqual({ device, browser });
});
