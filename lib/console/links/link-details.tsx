import type { ComponentChildren, VNode } from 'preact';
import type { Link } from '../api/wire.js';
import { formatDateTime, formatNumber } from '../format.js';
import { Card } from '../ui/card.js';
import { OutsideLink } from '../ui/outside-link.js';
import { StateBadge, Tags } from './labels.js';

/** A link's settings, without those that are not set. */
export function LinkDetails({ link }: { link: Link }): VNode {
  const time = (instant: string | null): string | null => instant && formatDateTime(instant);
  const url = (target: string | null): ComponentChildren => target && <OutsideLink url={target} />;
  const details: Record<string, ComponentChildren> = {
    State: <StateBadge state={link.state} />,
    Tags: link.tags.length > 0 && <Tags tags={link.tags} />,
    Redirect: link.mode === 'html' ? 'With a page' : `Status ${link.status}`,
    Starts: time(link.active_from),
    Expires: time(link.expires_at),
    'Once expired': url(link.expired_url),
    'Visit limit': link.max_visits && `${formatNumber(link.spent_visits)} of ${formatNumber(link.max_visits)} used`,
    'Once used up': url(link.exhausted_url),
    Visitors: link.confirm && 'Are asked first',
    Query: link.forward_query && 'Is forwarded',
    Owner: link.owner,
    Created: time(link.created_at),
    Deleted: time(link.deleted_at),
  };
  return (
    <Card title="Details">
      <dl class="details">
        {Object.entries(details).map(
          ([name, value]) =>
            value && (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
    </Card>
  );
}
