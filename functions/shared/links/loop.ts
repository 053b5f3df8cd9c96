import { InvalidInput } from '../errors.js';
import { decodePath } from '../escapes.js';
import { codesMeantBy } from './code.js';
import { type LinkOptions, urlsOf } from './declaration.js';
import type { Author } from './draft.js';
import { canonicalHost, locationOf } from './target.js';

function leadsTo(url: string, code: string, baseUrls: readonly string[]): boolean {
  const { hostname, port, pathname } = new URL(locationOf(url));
  return baseUrls.some((baseUrl) => {
    if (!URL.canParse(baseUrl)) return false;
    const base = new URL(`${baseUrl}/`);
    if (canonicalHost(hostname) !== canonicalHost(base.hostname) || port !== base.port) return false;
    const path = pathname.replace(/^\/+/, '/');
    return path.startsWith(base.pathname) && codesMeantBy(decodePath(path.slice(base.pathname.length))).includes(code);
  });
}

/** The field, if any, that would send the link's visitors back to the link. */
export function loopingField(options: Partial<LinkOptions>, code: string, { baseUrls }: Author): string | undefined {
  return urlsOf(options).find(([, url]) => leadsTo(url, code, baseUrls))?.[0];
}

export function refuseLoop(options: Partial<LinkOptions>, code: string, author: Author): void {
  const field = loopingField(options, code, author);
  if (field) throw new InvalidInput(field, 'must not point at the link itself');
}
