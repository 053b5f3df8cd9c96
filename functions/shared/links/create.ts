import { LinkExists, Refusal } from '../errors.js';
import type { Services } from '../services.js';
import { ifUnchanged, type Store } from '../store/store.js';
import { LINK_KEY_PREFIX } from '../store/tables.js';
import { isReserved } from './code.js';
import type { Draft } from './draft.js';
import { type CodeSource, configuredCodes } from './generate.js';
import { type Link, mayManage, stateOf } from './link.js';
import { loopingField } from './loop.js';
import { changeLink, getLink, getLinks, insertLink, type NewLink } from './table.js';

function fieldsOf(draft: Draft, code: string, now: number): NewLink {
  return {
    ...draft.options,
    code,
    owner: draft.author.caller.name,
    createdAt: now,
    updatedAt: now,
    generated: draft.code === undefined || undefined,
    spent: 0,
    fingerprint: draft.fingerprint,
  };
}

function isReusable(link: Link, draft: Draft, now: number): boolean {
  // An import can bring a fingerprint that no longer fits its link.
  const same = link.fingerprint === draft.fingerprint && link.target === draft.options.target;
  return same && ['active', 'scheduled'].includes(stateOf(link, now));
}

async function createAt({ store, now }: Services, draft: Draft, code: string): Promise<Link> {
  const { link, created } = await insertLink(store, fieldsOf(draft, code, now()));
  if (created) return link;
  if (draft.overwrite && mayManage(draft.author.caller, link)) {
    return changeLink(store, code, ({ owner, opening }) => ({
      ...draft.options,
      updatedAt: now(),
      deletedAt: undefined,
      spent: 0,
      opening: opening && { ...opening, spent: 0 },
      fingerprint: owner === draft.author.caller.name ? draft.fingerprint : undefined,
    }));
  }
  if (draft.duplicates === 'reuse' && isReusable(link, draft, now())) return link;
  throw new LinkExists(code, `short: the code ${code} is already taken`);
}

/** Gives the source's next usable code at each call. */
function codeSupply(store: Store, draft: Draft, source: CodeSource): () => Promise<string> {
  const codes = (async function* () {
    for await (const code of source(store)) {
      if (!isReserved(code) && !loopingField(draft.options, code, draft.author)) yield code;
    }
  })();
  return async () => {
    const { value } = await codes.next();
    if (value) return value;
    throw new Refusal(
      409,
      'short: the code space is full, so no free code was found. Raise codes.length in the settings.',
    );
  };
}

/** A live link that was made without asking for reuse. The index lags, so the table has the last word. */
async function findTwin({ store, now }: Services, draft: Draft): Promise<string | undefined> {
  const { items } = await store.query<{ pk: string }>('redirects', {
    IndexName: 'byFingerprint',
    KeyConditionExpression: 'fingerprint = :fingerprint',
    ExpressionAttributeValues: { ':fingerprint': draft.fingerprint },
    ScanIndexForward: false,
    Limit: 25,
  });
  const codes = items.map(({ pk }) => pk.slice(LINK_KEY_PREFIX.length));
  const links = await getLinks(store, codes);
  return codes.findLast((code) => {
    const link = links.get(code);
    return link && isReusable(link, draft, now());
  });
}

/**
 * Simultaneous requests for the same link first agree on its code, through one claim item, and then all try to save
 * it there. So one of them creates it, none leaves a spare link, and one that dies half way blocks nobody.
 */
async function createOnce(
  services: Services,
  draft: Draft,
  nextCode: () => Promise<string>,
): Promise<{ link: Link; created: boolean }> {
  const { store, now } = services;
  const key = { pk: `reuse#${draft.fingerprint}` };
  for (;;) {
    const claim = await store.get<{ code: string }>('redirects', key);
    if (claim) {
      const link = await getLink(store, claim.code);
      const outcome = link ? { link, created: false } : await insertLink(store, fieldsOf(draft, claim.code, now()));
      if (outcome.created || isReusable(outcome.link, draft, now())) return outcome;
    }
    const code = (await findTwin(services, draft)) ?? (await nextCode());
    await store.put('redirects', { ...key, code }, ifUnchanged('code', claim?.code));
  }
}

/** Saves the draft, or finds the link that it may reuse. `source` replaces the configured way of making codes. */
export async function createLink(services: Services, draft: Draft, source?: CodeSource): Promise<Link> {
  if (draft.code !== undefined) return createAt(services, draft, draft.code);
  const { store, settings, now } = services;
  const nextCode = codeSupply(store, draft, source ?? configuredCodes(settings.codes, draft.options.target));
  if (draft.duplicates === 'allow') {
    for (;;) {
      const { link, created } = await insertLink(store, fieldsOf(draft, await nextCode(), now()));
      if (created) return link;
    }
  }
  const { link, created } = await createOnce(services, draft, nextCode);
  if (created || draft.duplicates === 'reuse') return link;
  throw new LinkExists(link.code, `redirect: is already shortened as ${link.code}`);
}
