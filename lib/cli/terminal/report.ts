import { deletedIn, type Report } from '../../report/read.js';
import type { ScopeOptions } from '../scope-options.js';
import { columns, counted, figure } from './format.js';
import { section, statisticsLines } from './statistics.js';

const LINKS_SHOWN = 50;

/** What a reader must know about the total. */
export function reportNotes(report: Report): string[] {
  const { links, visits } = deletedIn(report);
  return [
    ...(links > 0 ? [`The total includes ${counted(visits, 'visit')} to ${counted(links, 'deleted link')}.`] : []),
    ...(report.complete ? [] : ['Some visits are not counted yet, so these figures may still rise.']),
  ];
}

export function reportLines(report: Report, scope: ScopeOptions & { readonly tag?: string }): string[] {
  const { from, to, tag } = scope;
  const subject = [tag === undefined ? 'All links' : `Tag ${tag}`, from && `from ${from}`, to && `to ${to}`];
  const rows = report.links
    .slice(0, LINKS_SHOWN)
    .map(({ short, total, title, redirect, deleted }) => [
      short,
      figure(total),
      `${deleted ? '(deleted) ' : ''}${title ?? redirect}`,
    ]);
  const rest = report.links.length - rows.length;
  const links = section('Links', [
    ...columns(rows, [1]),
    ...(rest > 0 ? [`and ${figure(rest)} more; --by link gives them all`] : []),
  ]);
  return statisticsLines(subject.filter(Boolean).join(' '), report, scope, [...reportNotes(report), ...links]);
}
