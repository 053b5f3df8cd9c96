import type { VNode } from 'preact';
import type { Link } from '../api/wire.js';
import { formatDate, formatNumber } from '../format.js';
import { hrefOf } from '../shell/router.js';
import { CopyButton } from '../ui/copy-button.js';
import { Icon, IconButton } from '../ui/icon.js';
import { withoutScheme } from '../urls.js';
import { StateBadge, Tags } from './labels.js';
import type { LinkAction } from './link-dialogs.js';

interface Props {
  link: Link;
  onOpen: () => void;
  onAction: (action: LinkAction) => void;
}

export function LinkRow({ link, onOpen, onAction }: Props): VNode {
  const { short, title, total } = link;
  return (
    <li class="row link-row">
      <div class="row-text">
        <div class="row-name">
          <a class="row-link clip" href={hrefOf('links', short)} data-code={short} onClick={onOpen}>
            /{short}
          </a>
          {title && <bdi class="clip">{title}</bdi>}
        </div>
        <div class="row-target">
          <Icon name="turn" />
          <span class="clip">{withoutScheme(link.redirect)}</span>
          <time dateTime={link.created_at}>{formatDate(link.created_at)}</time>
        </div>
      </div>
      <Tags tags={link.tags} most={3} />
      <StateBadge state={link.state} />
      <span class="row-total">
        <strong>{formatNumber(total)}</strong> {total === 1 ? 'visit' : 'visits'}
      </span>
      <div class="row-actions">
        {link.state !== 'deleted' && (
          <>
            <CopyButton url={link.short_url} compact />
            <IconButton icon="edit" label={`Edit /${short}`} onClick={() => onAction('edit')} />
            <IconButton icon="trash" label={`Delete /${short}`} onClick={() => onAction('delete')} />
          </>
        )}
      </div>
    </li>
  );
}
