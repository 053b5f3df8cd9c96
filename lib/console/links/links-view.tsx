import type { VNode } from 'preact';
import { useReducer, useState } from 'preact/hooks';
import type { Link } from '../api/wire.js';
import { countOf } from '../format.js';
import { ExportButton } from '../overview/export-button.js';
import { useAccount } from '../shell/account.js';
import { PageHeading } from '../ui/page-heading.js';
import { Empty, Failure, Loading } from '../ui/states.js';
import { CreateForm } from './create-form.js';
import { FilterBar, filterOf, listHref } from './filter-bar.js';
import { type LinkAction, LinkDialog } from './link-dialogs.js';
import { LinkRow } from './link-row.js';
import { linksToShow } from './listing.js';
import { useListing } from './use-listing.js';

function NoLinks({ filtered }: { filtered: boolean }): VNode {
  return filtered ? (
    <Empty icon="search" title="No links match">
      Try other words, or take off the filter.
    </Empty>
  ) : (
    <Empty icon="link" title="No links yet">
      Paste a URL above and press Enter to make the first.
    </Empty>
  );
}

export function LinksView({ query }: { query: URLSearchParams }): VNode {
  const account = useAccount();
  const filter = filterOf(query);
  const href = listHref(filter);
  const [left] = useState(() => {
    const { leftList } = account;
    account.leftList = undefined;
    return leftList?.href === href ? leftList : undefined;
  });
  const { listing, loading, error, loadMore } = useListing(filter, left?.listing);
  const [dialog, setDialog] = useState<{ action: LinkAction; link: Link }>();
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const links = listing ? linksToShow(listing, account.changes, filter) : [];

  function remember(link: Link): void {
    account.changes.set(link.short, { link, at: Date.now() });
    redraw();
  }

  return (
    <>
      <PageHeading title="Links" focus={left ? `[data-code="${CSS.escape(left.opened)}"]` : '[name=redirect]'}>
        {account.role === 'admin' && <ExportButton />}
      </PageHeading>
      <CreateForm onCreated={remember} />
      <FilterBar filter={filter} />
      <section class="card" aria-label="Your links">
        {listing && links.length > 0 && (
          <ul class="rows">
            {links.map((link) => (
              <LinkRow
                key={link.short}
                link={link}
                onOpen={() => {
                  account.leftList = { href, listing, opened: link.short };
                }}
                onAction={(action) => setDialog({ action, link })}
              />
            ))}
          </ul>
        )}
        {error ? (
          <Failure error={error} onRetry={loadMore} />
        ) : (
          links.length === 0 &&
          (loading ? <Loading /> : !listing?.cursor && <NoLinks filtered={Boolean(filter.q || filter.tag)} />)
        )}
      </section>
      <div class="list-end">
        <p role="status">{links.length > 0 && `${countOf(links.length, 'link')}${listing?.cursor ? ' so far' : ''}`}</p>
        {listing?.cursor && !error && (
          <button type="button" class="button" aria-disabled={loading} onClick={loading ? undefined : loadMore}>
            {loading ? 'Looking for more…' : 'Show more'}
          </button>
        )}
      </div>
      {dialog && <LinkDialog {...dialog} onChanged={remember} onClose={() => setDialog(undefined)} />}
    </>
  );
}
