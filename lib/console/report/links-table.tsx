import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Report } from '../../report/read.js';
import { countOf, formatChange, formatNumber, formatShare } from '../format.js';
import { HIDDEN_TARGET, StateBadge } from '../links/labels.js';
import { hrefOf } from '../shell/router.js';
import { type Scope, scopeQuery } from '../statistics/scope.js';
import { Card } from '../ui/card.js';
import { shownUrl } from '../urls.js';

/** On screen, until the reader asks for more. Paper has them all. */
const FIRST_ROWS = 10;
const MOST_ROWS = 500;

interface Props {
  report: Report;
  before?: Report;
  scope: Scope;
}

export function LinksTable({ report: { links, total: whole }, before, scope }: Props): VNode {
  const [all, setAll] = useState(false);
  const earlier = new Map(before?.links.map(({ short, total }) => [short, total]));
  const rows = links.slice(0, MOST_ROWS);
  const cut = rows.length < links.length ? `The first ${MOST_ROWS} of ` : '';

  return (
    <Card
      class="wide long"
      title="Links by visits"
      note={`${cut}${countOf(links.length, 'link')}${cut && '. The CSV has them all.'}`}
    >
      <table class="report-links">
        <thead>
          <tr>
            <th scope="col">Link</th>
            <th scope="col" class="number">
              Visits
            </th>
            <th scope="col" class="number roomy">
              Share
            </th>
            {before && (
              <th scope="col" class="number">
                Change
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ short, title, redirect, deleted, total, turned_away: turnedAway }, index) => (
            <tr key={short} class={all || index < FIRST_ROWS ? undefined : 'paper-only'}>
              <td>
                <div class="row-name">
                  <a class="clip" href={hrefOf('links', short, scopeQuery(scope))}>
                    /{short}
                  </a>
                  {deleted && <StateBadge state="deleted" />}
                  {turnedAway > 0 && <span class="hint">{formatNumber(turnedAway)} turned away</span>}
                </div>
                <p class="clip muted">
                  <bdi>{title ?? (shownUrl(redirect) || HIDDEN_TARGET)}</bdi>
                </p>
              </td>
              <td class="number">
                <strong>{formatNumber(total)}</strong>
              </td>
              <td class="number roomy muted">{formatShare(total, whole)}</td>
              {before && <td class="number muted">{formatChange(earlier.get(short) ?? 0, total)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > FIRST_ROWS && (
        <button type="button" class="button quiet more" aria-expanded={all} onClick={() => setAll(!all)}>
          {all ? 'Show fewer' : `Show all ${rows.length}`}
        </button>
      )}
    </Card>
  );
}
