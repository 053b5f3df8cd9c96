import type { VNode } from 'preact';
import type { LinkState } from '../api/wire.js';
import { hrefOf } from '../shell/router.js';
import { OutsideLink } from '../ui/outside-link.js';

const STATE_NAMES: Record<LinkState, string> = {
  active: 'Active',
  scheduled: 'Scheduled',
  expired: 'Expired',
  used_up: 'Used up',
  deleted: 'Deleted',
};

export function StateBadge({ state }: { state: LinkState }): VNode {
  return <span class={`badge ${state}`}>{STATE_NAMES[state]}</span>;
}

/** The service sends an empty target to a key that may not see it. */
export const HIDDEN_TARGET = 'Target hidden';

export function Target({ url }: { url: string }): VNode {
  return url ? <OutsideLink url={url} /> : <em>{HIDDEN_TARGET}</em>;
}

export function Warnings({ warnings = [] }: { warnings?: string[] }): VNode {
  return (
    <>
      {warnings.map((warning) => (
        <p key={warning} class="notice warning" role="alert">
          {warning}
        </p>
      ))}
    </>
  );
}

/** Each tag leads to the links that have it. */
export function Tags({ tags, most = tags.length }: { tags: string[]; most?: number }): VNode {
  return (
    <span class="tags">
      {tags.slice(0, most).map((tag) => (
        <a key={tag} class="tag clip" dir="auto" href={hrefOf('links', '', { tag })} title={`Links tagged ${tag}`}>
          {tag}
        </a>
      ))}
      {tags.length > most && (
        <span class="tag" title={tags.slice(most).join(', ')}>
          +{tags.length - most}
        </span>
      )}
    </span>
  );
}
