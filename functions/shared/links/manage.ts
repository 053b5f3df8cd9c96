import type { Caller } from '../environment.js';
import { Refusal } from '../errors.js';
import type { Services } from '../services.js';
import type { Store } from '../store/store.js';
import { type Author, namedOptions, refuseEmptyLife } from './draft.js';
import { type Link, mayManage } from './link.js';
import { refuseLoop } from './loop.js';
import type { EditOptions } from './options.js';
import { changeLink, getLink, noSuchLink } from './table.js';

/** To an author, other people's links do not exist. */
function ownedBy(caller: Caller, link: Link | undefined, code: string): Link {
  if (!link || !mayManage(caller, link)) throw noSuchLink(code);
  return link;
}

export async function findOwnLink(store: Store, caller: Caller, code: string): Promise<Link> {
  return ownedBy(caller, await getLink(store, code), code);
}

export async function editLink(
  { store, settings, now }: Services,
  author: Author,
  code: string,
  input: EditOptions,
): Promise<Link> {
  const named = namedOptions(
    input.status === null ? { ...input, status: settings.defaults.status ?? null } : input,
    settings,
    now(),
  );
  refuseLoop(named, code, author);
  return changeLink(store, code, (link) => {
    ownedBy(author.caller, link, code);
    if (link.deletedAt !== undefined) {
      throw new Refusal(410, `The link ${code} is deleted. Restore it first, or create it again with overwrite.`);
    }
    if (Object.keys(named).length === 0) return {};
    if ('activeFrom' in named || 'expiresAt' in named) refuseEmptyLife({ ...link, ...named });
    return { ...named, updatedAt: now(), fingerprint: undefined };
  });
}

/** The item stays, so that the statistics keep their link and the code is never generated again. */
export function deleteLink({ store, now }: Services, caller: Caller, code: string): Promise<Link> {
  return changeLink(store, code, (link) => {
    ownedBy(caller, link, code);
    return link.deletedAt === undefined ? { deletedAt: now(), updatedAt: now(), fingerprint: undefined } : {};
  });
}

/** Undoes a delete. A link that is not deleted stays as it is, so the call can be repeated. */
export function restoreLink({ store, now }: Services, author: Author, code: string): Promise<Link> {
  return changeLink(store, code, (link) => {
    ownedBy(author.caller, link, code);
    return link.deletedAt === undefined ? {} : { deletedAt: undefined, updatedAt: now() };
  });
}
