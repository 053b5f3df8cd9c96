import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { HostView } from '../hosts/host-view.js';
import { HostsView } from '../hosts/hosts-view.js';
import { LinkView } from '../links/link-view.js';
import { LinksView } from '../links/links-view.js';
import { ReportView } from '../report/report-view.js';
import { TagsView } from '../tags/tags-view.js';
import { Icon } from '../ui/icon.js';
import { focusHeading } from '../ui/page-heading.js';
import { useAccount } from './account.js';
import { Brand } from './brand.js';
import { DeadEnd } from './dead-end.js';
import { hrefOf, type Place, usePlace } from './router.js';

const SECTIONS = [
  { section: 'links', label: 'Links', icon: 'link' },
  { section: 'tags', label: 'Tags', icon: 'tag' },
  { section: 'report', label: 'Report', icon: 'chart' },
  { section: 'hosts', label: 'Hosts', icon: 'globe' },
] as const;

function viewAt({ section, name, query }: Place, admin: boolean): VNode {
  if (section === 'links') return name ? <LinkView code={name} query={query} /> : <LinksView query={query} />;
  if (section === 'tags') return <TagsView />;
  if (section === 'report') return <ReportView query={query} />;
  if (section !== 'hosts') return <DeadEnd title="No such page">The console has nothing at this address.</DeadEnd>;
  if (!admin) return <DeadEnd title="For admins only">This page needs a key with the admin role.</DeadEnd>;
  return name ? <HostView name={name} /> : <HostsView />;
}

/** The bar and the current view, for a signed-in key. */
export function Frame({ onSignOut }: { onSignOut: () => void }): VNode {
  const account = useAccount();
  const { name, role, hostDrafts } = account;
  const place = usePlace();

  useEffect(() => {
    if (place.section !== 'links') account.leftList = undefined;
  }, [account, place.section]);

  useEffect(() => {
    const guardDrafts = (event: Event): void => {
      if (hostDrafts.size > 0) event.preventDefault();
    };
    addEventListener('beforeunload', guardDrafts);
    return () => removeEventListener('beforeunload', guardDrafts);
  }, [hostDrafts]);

  return (
    <>
      <header class="bar">
        <button type="button" class="button skip" onClick={focusHeading}>
          Skip to content
        </button>
        <a href={hrefOf('links')} class="home">
          <Brand />
        </a>
        <nav aria-label="Sections">
          {SECTIONS.filter(({ section }) => section !== 'hosts' || role === 'admin').map(({ section, label, icon }) => (
            <a key={section} href={hrefOf(section)} aria-current={section === place.section ? 'page' : undefined}>
              <Icon name={icon} />
              {label}
            </a>
          ))}
        </nav>
        <span class="caller" title={`Signed in with the ${role} key “${name}”`}>
          <Icon name="key" />
          <span class="clip">{name}</span>
        </span>
        <button type="button" class="button quiet" onClick={onSignOut}>
          Sign out
        </button>
      </header>
      <main class="view" key={`${place.section}/${place.name}`}>
        {viewAt(place, role === 'admin')}
      </main>
    </>
  );
}
