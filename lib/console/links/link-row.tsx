import type { VNode } from 'preact';
import type { Link } from '../api/wire.js';
import { countOf, formatDate, formatNumber } from '../format.js';
import { useAccount } from '../shell/account.js';
import { hrefOf } from '../shell/router.js';
import { CopyButton } from '../ui/copy-button.js';
import { Icon, IconButton } from '../ui/icon.js';
import { shownUrl } from '../urls.js';
import { HIDDEN_TARGET, StateBadge, Tags } from './labels.js';
import { type LinkAction, restoreLink } from './link-dialogs.js';

interface Props {
  link: Link;
  selected: boolean;
  onSelect: (selected: boolean) => void;
  onOpen: () => void;
  onAction: (action: LinkAction) => void;
}

export function LinkRow({ link, selected, onSelect, onOpen, onAction }: Props): VNode {
  const account = useAccount();
  const deleted = link.state === 'deleted';
  const { short, title, total } = link;
  return (
    <li class="row link-row">
      {account.mayWrite && (
        <label class="row-check">
          <input
            type="checkbox"
            aria-label={`Select /${short}`}
            disabled={deleted}
            checked={selected && !deleted}
            onChange={(event) => onSelect(event.currentTarget.checked)}
          />
        </label>
      )}
      <div class="row-text">
        <div class="row-name">
          <a class="row-link clip" href={hrefOf('links', short)} data-code={short} onClick={onOpen}>
            /{short}
          </a>
          {title && <bdi class="clip">{title}</bdi>}
        </div>
        <div class="row-target">
          <Icon name="turn" />
          <span class="clip">{shownUrl(link.redirect) || HIDDEN_TARGET}</span>
          {link.rules.length > 0 && <span class="tag">{countOf(link.rules.length, 'rule')}</span>}
          {link.has_password && <span class="tag">Password</span>}
          <time dateTime={link.created_at}>{formatDate(link.created_at)}</time>
        </div>
      </div>
      <Tags tags={link.tags} most={3} />
      <StateBadge state={link.state} />
      <span class="row-total">
        <strong>{formatNumber(total)}</strong> {total === 1 ? 'visit' : 'visits'}
      </span>
      <div class="row-actions">
        {!deleted && <CopyButton text={link.short_url} compact />}
        {account.mayWrite && deleted && (
          <IconButton icon="undo" label={`Restore /${short}`} onClick={() => restoreLink(account, short)} />
        )}
        {account.mayWrite && !deleted && (
          <>
            <IconButton icon="edit" label={`Edit /${short}`} onClick={() => onAction('edit')} />
            <IconButton icon="trash" label={`Delete /${short}`} onClick={() => onAction('delete')} />
          </>
        )}
      </div>
    </li>
  );
}
