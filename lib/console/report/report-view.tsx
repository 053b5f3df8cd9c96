import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { csvByDay, csvByLink } from '../../report/csv.js';
import { deletedIn, type Report, readReport } from '../../report/read.js';
import type { ReportPage } from '../api/wire.js';
import { dayAt, dayRange } from '../charts/series.js';
import { downloadCsv } from '../download.js';
import { countOf, formatChange, formatDateTime, formatNumber } from '../format.js';
import { useAccount } from '../shell/account.js';
import { hrefOf, replacePlace } from '../shell/router.js';
import { Charts } from '../statistics/charts.js';
import { type Bounds, boundsBefore, boundsOf, LAST_30_DAYS } from '../statistics/period.js';
import { fileName, type Scope, scopeOf, scopeQuery } from '../statistics/scope.js';
import { ScopePicker } from '../statistics/scope-picker.js';
import { useTimezone } from '../statistics/use-timezone.js';
import { useTags } from '../tags/tag-counts.js';
import { SelectField } from '../ui/fields.js';
import type { Figure } from '../ui/figures.js';
import { Button, IconButton } from '../ui/icon.js';
import { PageHeading } from '../ui/page-heading.js';
import { Failure, Loading } from '../ui/states.js';
import { useLoad } from '../ui/use-load.js';
import { LinksTable } from './links-table.js';

interface Answer {
  report: Report;
  before?: { report: Report } & Required<Bounds>;
  scope: Scope;
  bounds: Bounds;
  /** The address that it answers. */
  href: string;
  at: string;
}

function notesOn({ report, before, bounds, at }: Answer, today: string): string[] {
  const deleted = (some: Report, figure: string): string | false => {
    const { links, visits } = deletedIn(some);
    return links > 0 && `${figure} includes ${countOf(visits, 'visit')} to ${countOf(links, 'deleted link')}.`;
  };
  return [
    !report.complete && 'Some visits are not counted yet, so these figures may still rise.',
    before &&
      `The change is measured against ${dayRange(before.from, before.to)}${(bounds.to ?? '') >= today ? '. This period is not over yet' : ''}.`,
    deleted(report, 'The total'),
    before && deleted(before.report, 'The period before'),
    'Someone who comes twice makes two visits. Bots are programs, such as link previews, that say what they are.',
    `As of ${formatDateTime(at)}. Days are in ${report.timezone}, and a visit can take two minutes to show.`,
  ].filter((note) => typeof note === 'string');
}

function Results({ answer, today }: { answer: Answer; today: string }): VNode {
  const { report, before, scope, bounds } = answer;
  const second: Figure = before
    ? {
        label: 'Change',
        value: formatChange(before.report.total, report.total),
        note: `from ${formatNumber(before.report.total)}`,
      }
    : { label: 'Links visited', value: formatNumber(report.links.filter(({ total }) => total > 0).length) };
  return (
    <Charts
      counted={report}
      bounds={bounds}
      peopleOnly={scope.peopleOnly}
      today={today}
      second={second}
      notes={notesOn(answer, today)}
    >
      {report.links.length > 0 && <LinksTable report={report} before={before?.report} scope={scope} />}
    </Charts>
  );
}

function ZonedReport({ query, timezone }: { query: URLSearchParams; timezone: string }): VNode {
  const { api, role } = useAccount();
  const { tags } = useTags();
  const [linksRead, setLinksRead] = useState(0);
  const today = dayAt(Date.now(), timezone);
  const scope = scopeOf(query, LAST_30_DAYS);
  const tag = query.get('tag') ?? '';
  const bounds = boundsOf(scope.period, today);
  const hrefFor = (next: Scope, nextTag: string): string => hrefOf('report', '', { tag: nextTag, ...scopeQuery(next) });
  const href = hrefFor(scope, tag);

  const {
    value: answer,
    error,
    reload,
  } = useLoad(
    async (signal): Promise<Answer> => {
      const read = (period: Bounds, onProgress?: (links: number) => void): Promise<Report> => {
        const asked = { ...scopeQuery({ ...scope, period }), tag };
        return readReport(
          (cursor) => api<ReportPage>('GET', 'report', { query: { ...asked, cursor }, signal }),
          onProgress,
        );
      };
      setLinksRead(0);
      const earlier = boundsBefore(scope.period, today);
      const [report, before] = await Promise.all([
        read(bounds, setLinksRead),
        earlier && read(earlier).then((report) => ({ ...earlier, report })),
      ]);
      return { report, before, scope, bounds, href, at: new Date().toISOString() };
    },
    [href, today],
  );
  const report = answer?.href === href && !error ? answer.report : undefined;
  const known = [...tags.map((count) => count.tag), ...(answer?.report.links ?? []).flatMap((link) => link.tags), tag];
  const choices = [...new Set(known)].filter(Boolean).sort((a, b) => a.localeCompare(b));
  const everything = role === 'author' ? 'All your links' : 'All links';

  function save(by: string, csvOf: (report: Report, bounds: Bounds) => string): void {
    if (report) downloadCsv(`${fileName(tag || 'report', bounds, scope.peopleOnly)}-by-${by}`, csvOf(report, bounds));
  }

  const covered = [
    bounds.from && bounds.to ? dayRange(bounds.from, bounds.to) : 'All time',
    !tag && everything,
    scope.peopleOnly ? 'People only' : 'People and bots',
  ];
  return (
    <>
      <PageHeading title={tag ? `Report: ${tag}` : 'Report'} lead={covered.filter(Boolean).join(' · ')}>
        <Button icon="download" inactive={!report} onClick={() => save('link', csvByLink)}>
          CSV by link
        </Button>
        <Button icon="download" inactive={!report} onClick={() => save('day', csvByDay)}>
          CSV by day
        </Button>
        <Button icon="print" inactive={!report} onClick={() => print()}>
          Print
        </Button>
      </PageHeading>
      <div class="toolbar">
        <SelectField
          name="tag"
          label="Tag"
          class="unlabelled tag-choice"
          choices={[['', everything], ...choices.map((name) => [name, `Tag: ${name}`] as const)]}
          value={tag}
          onChange={(next) => replacePlace(hrefFor(scope, next))}
        />
        <ScopePicker scope={scope} today={today} onChange={(next) => replacePlace(hrefFor(next, tag))} />
        <IconButton icon="refresh" label="Refresh now" onClick={reload} />
      </div>
      {!report && !error && linksRead > 0 && <p role="status">Adding up… {countOf(linksRead, 'link')} so far</p>}
      {answer && !error ? (
        <div aria-busy={!report}>
          <Results answer={answer} today={today} />
        </div>
      ) : (
        <div class="card">{error ? <Failure error={error} onRetry={reload} /> : <Loading rows={5} />}</div>
      )}
    </>
  );
}

export function ReportView({ query }: { query: URLSearchParams }): VNode {
  const { value: timezone, error, reload } = useTimezone();
  if (timezone) return <ZonedReport query={query} timezone={timezone} />;
  return (
    <>
      <PageHeading title="Report" />
      <div class="card">{error ? <Failure error={error} onRetry={reload} /> : <Loading rows={5} />}</div>
    </>
  );
}
