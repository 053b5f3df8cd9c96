import type { Notes } from '../../notes.js';
import type { FormatName } from '../../source.js';
import { parseCount } from '../../values/count.js';
import { isDate, isZeroDate } from '../../values/date.js';
import { hasScheme, looksLikeUrl } from '../../values/url.js';
import { isNoValue, parseFlag } from '../../values/words.js';
import { widthOf } from '../cells.js';
import type { Fields } from '../fields.js';
import { ask, flagFor } from './choices.js';
import {
  type Column,
  hasFutureDate,
  holdsCounts,
  holdsOnePartPaths,
  holdsShortLinks,
  holdsStatuses,
  isDistinct,
} from './content.js';

type Cells = readonly string[];

/** The layout of a system that writes no header. */
export interface FixedLayout {
  readonly format: FormatName;
  readonly maxWidth: number;
  fits(rows: readonly Cells[], columns: readonly Column[]): boolean;
  /** Tells of other readings, when the layout was only detected. */
  check?(rows: readonly Cells[], columns: readonly Column[], notes: Notes): void;
  fieldsOf(cells: Cells): Fields;
}

function share(rows: readonly Cells[], fits: (cells: Cells) => boolean): number {
  return rows.filter((cells) => fits(cells.map((cell) => cell.trim()))).length / rows.length;
}

function holds(column: Column | undefined, test: (column: Column) => boolean): boolean {
  return column !== undefined && test(column);
}

/**
 * Distill's layouts all end in `ttl,expire_on` or in `url_exhausted,ttl,expire_on,url_expired`. Later cells may be
 * left off and spreadsheets add empty ones, so the content tells the two apart where the width cannot.
 */
function distillEnding(cells: Cells): Fields {
  const [first = '', second = '', ...rest] = cells.map((cell) => cell.trim());
  const hasFallbacks = looksLikeUrl(first) || rest.some(Boolean) || (!first && parseCount(second) !== undefined);
  return hasFallbacks ? ['exhausted_url', 'ttl', 'expires_at', 'expired_url'] : ['ttl', 'expires_at'];
}

/** Whether a row has numbers wherever these fields need them. */
function hasCounts(cells: Cells, fields: Fields): boolean {
  return cells.every(
    (cell, index) =>
      !['visits', 'max_visits', 'ttl'].includes(fields[index] ?? '') ||
      isNoValue(cell) ||
      parseCount(cell) !== undefined,
  );
}

const DISTILL_BACKUP: FixedLayout = {
  format: 'distill-backup',
  maxWidth: 9,
  fieldsOf: (cells) => ['code', 'target', 'created_at', 'visits', 'max_visits', ...distillEnding(cells.slice(5))],
  fits(rows, columns) {
    const fits = (cells: Cells): boolean => {
      const [code, target, created = ''] = cells;
      const isDated = isDate(created) || (cells.length >= 7 && (!created || isZeroDate(created)));
      return !looksLikeUrl(code) && looksLikeUrl(target) && isDated && hasCounts(cells, this.fieldsOf(cells));
    };
    return share(rows, fits) >= 0.5 && (columns.length >= 7 || !holds(columns[2], hasFutureDate));
  },
};

/** Whether a line that starts with a URL is Distill's, rather than one URL that has commas in it. */
function importRowFit(cells: Cells): 'sure' | 'possible' | 'no' {
  const [target, ...others] = cells;
  const [code] = others;
  if (code === undefined || !/^[\w-]*$/.test(code) || !hasCounts(cells, DISTILL.fieldsOf(cells))) return 'no';
  // A list, as in `?days=1,2` or `@25,121`, is the usual comma in a URL.
  const hasQuery = /[?#]/.test(target ?? '');
  if (others.every((cell) => /^\d+$/.test(cell))) return hasQuery ? 'no' : 'possible';
  if (others.length < 2) return 'possible';
  return !hasQuery || others.some((cell) => !cell || cell.includes(':')) ? 'sure' : 'possible';
}

/** A wrong guess here cuts targets short, so one odd URL in a long list must not decide. */
function distillFit(rows: readonly Cells[]): 'sure' | 'possible' | 'no' {
  const links = rows.filter(([first]) => looksLikeUrl(first));
  const shareOf = (fit: string): number => share(links, (cells) => importRowFit(cells) === fit);
  if (shareOf('sure') > Math.max(0.1, shareOf('no') / 4)) return 'sure';
  return shareOf('no') < 0.5 ? 'possible' : 'no';
}

/** Distill's code may as well be a count of clicks, or the end of a URL that has a comma. */
function checkDistill(rows: readonly Cells[], [target, second]: readonly Column[], notes: Notes): void {
  if (!target || !second) return;
  const asVisits = flagFor([
    ['target', target],
    ['visits', second],
  ]);
  if (holdsCounts(second) && !isDistinct(second)) {
    ask('what the numbers in column 2 are', [
      [asVisits, 'they are visits'],
      ['--format distill', 'they are codes'],
    ]);
  }
  if (holdsCounts(second)) notes.add(`The numbers in column 2 became codes. Add ${asVisits} if they are visits.`);
  if (distillFit(rows) !== 'sure') {
    notes.add("Each line was read as Distill's target and code. If each is one whole URL, use --format urls.");
  }
}

const DISTILL: FixedLayout = {
  format: 'distill',
  maxWidth: 7,
  check: checkDistill,
  fieldsOf: (cells) => ['target', 'code', 'max_visits', ...distillEnding(cells.slice(3))],
  fits: (rows, columns) =>
    share(rows, ([first]) => looksLikeUrl(first)) >= 0.5 &&
    distillFit(rows) !== 'no' &&
    !columns.slice(1, 3).some(holdsStatuses),
};

/** phpMyAdmin leaves the header out unless it is asked for one. */
const YOURLS: FixedLayout = {
  format: 'yourls',
  maxWidth: 6,
  fieldsOf: () => ['code', 'target', 'title', 'created_at', undefined, 'visits'],
  fits: (rows) =>
    share(rows, ([, target, , created = '', address = '', clicks = '']) => {
      return (
        looksLikeUrl(target) && isDate(created) && /^[\da-f]*[.:][\da-f.:]+$/i.test(address) && /^\d+$/.test(clicks)
      );
    }) >= 0.5,
};

/** After the status: keep the query, include subdomains, match subpaths, keep the rest of the path. */
const CLOUDFLARE: FixedLayout = {
  format: 'cloudflare',
  maxWidth: 7,
  fieldsOf: () => ['short_url', 'target', 'status', 'forward_query'],
  fits(rows, [sources, targets]) {
    const fits = (cells: Cells): boolean => {
      const [source = '', target = '', status = '', ...flags] = cells;
      const isSure = widthOf(cells) > 2 || !(hasScheme(source) || source.startsWith('www.'));
      const hasOptions =
        (!status || /^30[1278]$/.test(String(parseCount(status)))) &&
        flags.every((flag) => !flag || parseFlag(flag) !== undefined);
      return isSure && hasOptions && looksLikeUrl(source) && hasScheme(target);
    };
    return share(rows, fits) >= 0.5 && (holds(sources, holdsOnePartPaths) || !holds(targets, holdsShortLinks));
  },
};

export const FIXED_LAYOUTS: readonly FixedLayout[] = [YOURLS, DISTILL_BACKUP, CLOUDFLARE, DISTILL];
