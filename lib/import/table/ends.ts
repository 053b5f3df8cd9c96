import { splitShortLink } from '../values/url.js';
import { ask, type Choice } from './choices.js';
import { looksRewritten } from './codes.js';
import {
  type Column,
  hasUrl,
  holdsCounts,
  holdsOnePartPaths,
  holdsPaths,
  holdsPhrases,
  holdsShortLinks,
  holdsSlugs,
  holdsStatuses,
  holdsUrls,
  holdsWords,
  isDistinct,
  isEmpty,
  labelOf,
  sharedHost,
  type Test,
} from './content.js';
import { CODE_LIKE, FROM, fieldNamed, LOOSE_CODE_NAMES, PLAIN_NAMES, TARGET, TO } from './headers.js';
import { nameOf, type Sheet } from './sheet.js';

function askWhichIsShort(sheet: Sheet, one: Column, other: Column): never {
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

function askForCode(sheet: Sheet, target: Column, candidates: readonly Column[]): never {
  const others = candidates.map((column): Choice => ['ignore', column]);
  return ask(`whether ${candidates.map(labelOf).join(' or ')} has the codes`, [
    ...candidates.map(
      (column) => [sheet.flag(['target', target], ['code', column]), `${labelOf(column)} has them`] as const,
    ),
    [sheet.flag(['target', target], ...others), 'the links need new codes'],
  ]);
}

function hostLength({ values: [first = ''] }: Column): number {
  return splitShortLink(first).domain?.length ?? 0;
}

/** Of several columns of URLs, the one that is no short links. Where the shapes do not tell, "new" or "to" does. */
function targetAmong(urls: readonly Column[]): Column | undefined {
  const only = (columns: Column[]): Column | undefined => (columns.length === 1 ? columns[0] : undefined);
  const long = only(urls.filter((column) => !holdsShortLinks(column)));
  const newer = only(urls.filter((column) => TO.test(nameOf(column))));
  // New URLs that look short may be a site that has moved. Shortening would have given a shorter host.
  if (long && newer && long !== newer && hostLength(newer) >= hostLength(long)) return undefined;
  return long ?? newer;
}

/** A plain `url` over short links, beside other URLs, could be either end of the link. */
function checkPlainName(sheet: Sheet, named: Column): void {
  const [other] = sheet.unknown((column) => holdsUrls(column) && !FROM.test(nameOf(column)));
  if (!other || !PLAIN_NAMES.includes(nameOf(named)) || !holdsShortLinks(named)) return;
  if (!TO.test(nameOf(other)) && !TARGET.test(nameOf(other))) askWhichIsShort(sheet, named, other);
  sheet.offer('short_url', [named]);
  sheet.offer('target', [other]);
}

/** Settles which column has the targets. */
export function findTarget(sheet: Sheet): void {
  const named = sheet.column('target');
  if (named) {
    if (!sheet.coded && !sheet.isGiven(named)) checkPlainName(sheet, named);
    return;
  }
  // A header whose cells are no URLs still says where to look, and each row is then reported.
  const belied = sheet.free(({ header }) => fieldNamed(header) === 'target');
  sheet.offer(
    'target',
    belied.filter((column) => holdsPaths(column) && !PLAIN_NAMES.includes(nameOf(column))),
  );
  const urls = sheet.unknown(holdsUrls);
  const [first, second] = urls;
  sheet.offer('target', second ? [targetAmong(urls)] : [first, ...belied, ...sheet.free(holdsUrls)]);
  if (sheet.column('target') || !first || !second) return;
  if (!sheet.coded) askWhichIsShort(sheet, first, second);
  ask(
    'which column has the targets',
    urls.map((url) => [sheet.flag(['target', url]), `it is ${labelOf(url)}`]),
  );
}

/** A source is where a redirect starts, unless it follows the target or a plain `url`: then visitors come from it. */
function isReferrer(column: Column, target: Column): boolean {
  const leads = column.index < target.index && !PLAIN_NAMES.includes(nameOf(target));
  return ['source', 'origin'].includes(nameOf(column)) && !leads && !holdsPaths(column);
}

/** Short links show in their shape. Under a header such as `from`, links of any shape are meant, and may fail. */
function findShortLinks(sheet: Sheet, target: Column): void {
  const isStart: Test = (column) => FROM.test(nameOf(column)) || LOOSE_CODE_NAMES.includes(nameOf(column));
  const [start] = sheet.free(
    (column) => isStart(column) && !isReferrer(column, target) && (holdsPaths(column) || holdsUrls(column)),
  );
  const shaped = sheet.unknown((column) => holdsOnePartPaths(column) && isDistinct(column));
  const [short] = shaped.filter(holdsShortLinks);
  if (start && (!short || holdsOnePartPaths(start))) sheet.offer('short_url', [start]);
  else if (short && shaped.length === 1 && sharedHost(short) !== sharedHost(target)) sheet.offer('short_url', shaped);
  else if (short || (shaped.length > 0 && !fieldNamed(target.header))) askForCode(sheet, target, shaped);
}

/** Bare words may be anything. They are the codes only if no header could have said otherwise. */
function findWords(sheet: Sheet, target: Column): void {
  const [loose] = LOOSE_CODE_NAMES.flatMap((name) =>
    sheet.free((column) => nameOf(column) === name && !holdsPhrases(column) && !isReferrer(column, target)),
  );
  const words = sheet.unknown(
    (column) => isDistinct(column) && holdsWords(column) && (column.index < target.index || !holdsCounts(column)),
  );
  const slugs = words.filter((column) => column !== loose && holdsSlugs(column));
  if (loose || fieldNamed(target.header)) {
    // Among known headers, the codes would have one that says so. Other words get a note.
    const rivals = slugs.filter((column) => !column.header || CODE_LIKE.test(nameOf(column)));
    if (rivals.length > 0 && (!loose || holdsCounts(loose))) askForCode(sheet, target, rivals.concat(loose ?? []));
    sheet.offer('code', [loose]);
    return;
  }
  const filled = sheet.columns.filter((column) => !isEmpty(column));
  const isPair = filled.length === 2 && filled[1] === target && filled[0]?.values.some((cell) => /^[\w-]+$/.test(cell));
  // Beside nothing but their targets, even `on` and `live` are codes.
  if (isPair)
    sheet.offer(
      'code',
      sheet.unknown((column) => isDistinct(column) && !holdsStatuses(column)),
    );
  else if (slugs.length === 1) sheet.offer('code', slugs);
  else if (words.length > 0) askForCode(sheet, target, slugs.length > 0 ? slugs : words);
}

/** Stops where the cells say that the two ends of the links are the other way round. */
function checkDirection(sheet: Sheet, coded: Column, target: Column): void {
  if (!holdsUrls(coded) || sheet.isGiven(target)) return;
  const swapped = hasUrl(target) ? holdsShortLinks(target) && !holdsOnePartPaths(coded) : holdsSlugs(target);
  if (swapped) askWhichIsShort(sheet, coded, target);
}

/** A `code` or `slug` that no short link has may be a voucher's or an article's. */
function checkAgreement(sheet: Sheet, codes: Column, links: Column): void {
  if (nameOf(codes).startsWith('short') || isEmpty(links) || !holdsWords(codes)) return;
  if (nameOf(links) === 'link' && !holdsShortLinks(links)) return;
  const linked = new Set(links.values.map((cell) => splitShortLink(cell).code.split('/').at(-1)));
  if (codes.values.some((cell) => looksRewritten(cell) || linked.has(splitShortLink(cell).code))) return;
  ask(`whether ${labelOf(codes)} or ${labelOf(links)} has the codes, since they differ`, [
    [sheet.flag(['ignore', codes], ['short_url', links]), 'the short links are right'],
    [sheet.flag(['code', codes], ['ignore', links]), `${labelOf(codes)} is right`],
  ]);
}

/** Settles which column has the codes, if any has. */
export function findCodes(sheet: Sheet, target: Column): void {
  if (!sheet.coded) findShortLinks(sheet, target);
  if (!sheet.coded) findWords(sheet, target);
  const { coded } = sheet;
  if (!coded || sheet.isGiven(coded)) return;
  checkDirection(sheet, coded, target);
  const links = sheet.column('short_url');
  if (links && links !== coded) checkAgreement(sheet, coded, links);
}
