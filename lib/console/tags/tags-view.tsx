import type { VNode } from 'preact';
import { countOf } from '../format.js';
import { hrefOf } from '../shell/router.js';
import { Button, Icon } from '../ui/icon.js';
import { PageHeading } from '../ui/page-heading.js';
import { Empty, Failure, Loading } from '../ui/states.js';
import { useTags } from './tag-counts.js';

export function TagsView(): VNode {
  const { tags, listing, loading, error, loadMore } = useTags();
  return (
    <>
      <PageHeading title="Tags" lead="Give the links of a campaign one tag, and the report adds them up." />
      <section class="card" aria-label="Your tags">
        {tags.length > 0 && (
          <ul class="rows">
            {tags.map(({ tag, links, visits }) => (
              <li key={tag} class="row">
                <div class="row-text">
                  <div class="row-name">
                    <a class="row-link clip" dir="auto" href={hrefOf('links', '', { tag })}>
                      {tag}
                    </a>
                  </div>
                  <p class="row-target">
                    {countOf(links, 'link')}, {countOf(visits, 'visit')}
                  </p>
                </div>
                <a class="button" href={hrefOf('report', '', { tag })} aria-label={`Report on ${tag}`}>
                  <Icon name="chart" />
                  Report
                </a>
              </li>
            ))}
          </ul>
        )}
        {error ? (
          <Failure error={error} onRetry={() => loadMore()} />
        ) : (
          tags.length === 0 &&
          (loading ? (
            <Loading />
          ) : (
            <Empty icon="tag" title="No tags yet">
              Tag a link when you make it, or tick some in the list of links and add a tag to them all.
            </Empty>
          ))
        )}
      </section>
      {listing?.cursor && !error && (
        <div class="list-end">
          <p role="status">From the newest {countOf(listing.links.length, 'link')}</p>
          <Button inactive={loading} onClick={() => loadMore()}>
            Look further
          </Button>
        </div>
      )}
    </>
  );
}
