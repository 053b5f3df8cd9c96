import { splitShortLink } from '../../values/url.js';
import { ask } from './choices.js';
import {
  type Column,
  either,
  hasShortShape,
  hasUrl,
  holdsPaths,
  holdsShortLinks,
  holdsUrls,
  labelOf,
  neither,
  type Test,
} from './content.js';
import { FROM, fieldNamed, NEW, PLAIN_NAMES, TARGET, TO } from './headers.js';
import { isUnknown, type Sheet } from './sheet.js';

export function askWhichIsShort(sheet: Sheet, one: Column, other: Column): never {
  const reading = (short: Column, target: Column): [string, string][] =>
    hasUrl(target)
      ? [[sheet.flag(['short_url', short], ['target', target]), `${labelOf(short)} has the short links`]]
      : [];
  return ask(`which of ${labelOf(one)} and ${labelOf(other)} has the targets`, [
    ...reading(one, other),
    ...reading(other, one),
    [sheet.flag(['target', one], ['ignore', other]), 'the links need new codes'],
  ]);
}

const isPlain: Test = ({ name }) => PLAIN_NAMES.includes(name);

export const isNamedTarget: Test = ({ name }) => fieldNamed(name) === 'target';

function only(columns: readonly Column[]): Column | undefined {
  return columns.length === 1 ? columns[0] : undefined;
}

/** Hosts such as `s.example`, `go.acme.org` and `bit.ly`. */
const SHORTENER = /^(?:\w\w?|sho|short|links?|lnk|tiny\w*)\.|\.(?:ly|link|g[dl])$/;

function hostOf({ values: [first = ''] }: Column): string {
  return splitShortLink(first).domain ?? '';
}

/** Whether one column's URLs look like the shortened form of the other's. */
function couldShorten(column: Column, other: Column): boolean {
  const [host, old] = [hostOf(column), hostOf(other)];
  const isShorter = !holdsShortLinks(other) && host.length < old.length;
  return holdsShortLinks(column) && (isShorter || (SHORTENER.test(host) && !SHORTENER.test(old)));
}

/** "New" URLs are the targets of links that have moved, unless they may be the result of shortening. */
function headerSaysTarget(column: Column, urls: readonly Column[]): boolean {
  if (NEW.test(column.name)) return !urls.some((other) => couldShorten(column, other));
  return !isPlain(column) && (isNamedTarget(column) || TO.test(column.name) || TARGET.test(column.name));
}

/** The headers and the cells each point to a column, or to none. They must not point to different ones. */
function targetAmong(urls: readonly Column[]): Column | undefined {
  const byHeader = only(urls.filter((column) => headerSaysTarget(column, urls)));
  const byCells = only(urls.filter(neither(holdsShortLinks)));
  if (byHeader) return byCells && byCells !== byHeader ? undefined : byHeader;
  return byCells ?? only(urls.filter(({ values }) => !values.every(hasShortShape)));
}

/** Over short links, and beside other URLs, `url` and "original URL" could be either end of the link. */
function checkName(sheet: Sheet, named: Column): void {
  const isOriginal = named.name.startsWith('origin');
  if (sheet.coded || sheet.isGiven(named) || !(isOriginal || isPlain(named)) || !holdsShortLinks(named)) return;
  const [other] = sheet.free(holdsUrls, either(isUnknown, isNamedTarget), ({ name }) => !FROM.test(name));
  if (!other) return;
  const isTarget = headerSaysTarget(other, [named]);
  if (isOriginal && !isTarget) return;
  if (!isTarget || (isOriginal && holdsShortLinks(other))) askWhichIsShort(sheet, named, other);
  sheet.offer('short_url', named);
  sheet.offer('target', other);
}

function findUnnamed(sheet: Sheet): void {
  // A header whose cells are no URLs still says where to look, and each row is then reported.
  const belied = sheet.free(isNamedTarget);
  sheet.offer('target', ...belied.filter((column) => holdsPaths(column) && !isPlain(column)));
  const urls = sheet.free(isUnknown, holdsUrls);
  const [first, second] = urls;
  sheet.offer('target', ...(second ? [targetAmong(urls)] : [first, ...belied, ...sheet.free(holdsUrls)]));
  if (sheet.column('target') || !first || !second) return;
  if (!sheet.coded) askWhichIsShort(sheet, first, second);
  ask(
    'which column has the targets',
    urls.map((url) => [sheet.flag(['target', url]), `it is ${labelOf(url)}`]),
  );
}

/** Settles which column has the targets, if any has. */
export function findTarget(sheet: Sheet): Column | undefined {
  const named = sheet.column('target');
  if (named) checkName(sheet, named);
  else findUnnamed(sheet);
  return sheet.column('target');
}
