import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { linkPath } from '../api/client.js';
import type { Created, Link } from '../api/wire.js';
import { useAccount } from '../shell/account.js';
import { hrefOf } from '../shell/router.js';
import { Form, FormProblem } from '../ui/form.js';
import { Icon } from '../ui/icon.js';
import { changedOptions, EMPTY_DRAFT, type LinkDraft } from './link-draft.js';
import { LinkFields } from './link-fields.js';
import { requireTarget, Shortened, ShortenRow } from './shorten-row.js';

export function CreateForm({ onCreated }: { onCreated: (link: Link) => void }): VNode {
  const { api } = useAccount();
  const [draft, setDraft] = useState(EMPTY_DRAFT);
  const [created, setCreated] = useState<Created>();
  const options = useRef<HTMLDetailsElement>(null);
  const change = (part: Partial<LinkDraft>): void => setDraft((before) => ({ ...before, ...part }));
  const chosen = Object.keys(changedOptions({ ...draft, redirect: '' }, EMPTY_DRAFT)).length;

  async function submit(): Promise<void> {
    requireTarget(draft.redirect);
    // Were this to fail, the previous link could be taken for the new one.
    setCreated(undefined);
    const [made] = await api<[Created]>('POST', 'create', { body: changedOptions(draft, EMPTY_DRAFT) });
    setCreated(made);
    setDraft(EMPTY_DRAFT);
    options.current?.removeAttribute('open');
    // The link exists whether or not this read works, and the next list will have it.
    api<Link>('GET', linkPath(made.short)).then(onCreated, () => undefined);
  }

  return (
    <Form class="card create" onSubmit={submit}>
      <ShortenRow value={draft.redirect} onChange={(redirect) => change({ redirect })} />
      <details ref={options}>
        <summary>
          <Icon name="down" />
          Options {chosen > 0 && <span class="tag">{chosen} set</span>}
        </summary>
        <LinkFields draft={draft} withCode onChange={change} />
      </details>
      <FormProblem />
      {created && (
        <Shortened link={created}>
          <a class="button" href={hrefOf('links', created.short)}>
            <Icon name="chart" />
            Statistics
          </a>
        </Shortened>
      )}
    </Form>
  );
}
