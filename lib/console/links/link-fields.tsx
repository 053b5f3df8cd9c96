import type { VNode } from 'preact';
import { Checkbox, StatusField, TextField } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { EMPTY_DRAFT, type LinkDraft } from './link-draft.js';
import { UtmFields } from './utm-fields.js';

type TextName = { [Name in keyof LinkDraft]: LinkDraft[Name] extends string ? Name : never }[keyof LinkDraft];

interface Props {
  draft: LinkDraft;
  /** Fields that the form has elsewhere, or that it cannot set. */
  without?: ('short' | 'title' | 'tags')[];
  /** The link has a password already. */
  locked?: boolean;
  onChange: (change: Partial<LinkDraft>) => void;
}

export function TagsField({ draft, hint, onChange }: Props & { hint: string }): VNode {
  return <TextField name="tags" label="Tags" hint={hint} value={draft.tags} onChange={(tags) => onChange({ tags })} />;
}

/** A link's options, for making and for editing. */
export function LinkFields({ draft, without = [], locked, onChange }: Props): VNode {
  const bind = (name: TextName): { name: string; value: string; onChange: (value: string) => void } => ({
    name,
    value: draft[name],
    onChange: (value) => onChange({ [name]: value }),
  });
  const localTime = `In your time zone, ${Intl.DateTimeFormat().resolvedOptions().timeZone}`;
  const withCode = !without.includes('short');

  return (
    <div class="link-fields">
      {withCode && <TextField {...bind('short')} label="Custom code" hint="Letters, digits, - and _" />}
      {!without.includes('title') && (
        <TextField {...bind('title')} label="Title" class={withCode ? undefined : 'double'} />
      )}
      {!without.includes('tags') && <TagsField draft={draft} hint="Separated by commas" onChange={onChange} />}
      <TextField {...bind('active_from')} label="Starts" type="datetime-local" hint={localTime} />
      <TextField {...bind('expires_at')} label="Expires" type="datetime-local" hint={localTime} />
      <TextField {...bind('max_visits')} label="Visit limit" inputMode="numeric" />
      <StatusField {...bind('status')} hint="What search engines are told" />
      <TextField {...bind('expired_url')} label="Once expired, send to" inputMode="url" placeholder="https://" />
      <TextField {...bind('exhausted_url')} label="Once used up, send to" inputMode="url" placeholder="https://" />
      {/* Not a password field, into which the browser would put the API key that it saved for this page. */}
      {(!locked || draft.has_password) && (
        <TextField
          {...bind('password')}
          label={locked ? 'New password' : 'Password'}
          hint={
            locked
              ? 'Leave it empty to keep the present one.'
              : 'Visitors must enter it. Note it down: it is never shown again.'
          }
        />
      )}
      {locked && (
        <Checkbox
          label="Remove the password"
          value={!draft.has_password}
          onChange={(removed) => onChange({ has_password: !removed })}
        />
      )}
      <div class="checks">
        <Checkbox
          label="Ask before going on"
          hint="Visitors press a button, so mail scanners spend no visit."
          value={draft.confirm}
          onChange={(confirm) => onChange({ confirm })}
        />
        <Checkbox
          label="Pass parameters on"
          hint="What follows a ? in the short link goes on to the target."
          value={draft.forward_query}
          onChange={(forward) => onChange({ forward_query: forward })}
        />
        <Checkbox
          label="Redirect with a page"
          hint="A page shows for an instant and opens the target. Few links need this."
          value={draft.mode === 'html'}
          onChange={(html) => onChange({ mode: html ? 'html' : 'http' })}
        />
      </div>
      <details class="part">
        <summary>
          <Icon name="down" />
          Add UTM parameters to the target
        </summary>
        <div class="link-fields">
          <p class="hint whole">
            These are counted by your website’s analytics, not here. To count a source or a campaign here, label the
            short link on its own page.
          </p>
          <UtmFields utm={draft} onChange={onChange} />
        </div>
      </details>
    </div>
  );
}

/** The options of a new link, folded away. */
export function MoreOptions(props: Props): VNode {
  const { draft, without = [] } = props;
  const elsewhere: string[] = ['redirect', ...without];
  const names = Object.keys(draft) as (keyof LinkDraft)[];
  const chosen = names.filter((name) => !elsewhere.includes(name) && draft[name] !== EMPTY_DRAFT[name]).length;
  return (
    <details>
      <summary>
        <Icon name="down" />
        Options {chosen > 0 && <span class="tag">{chosen} set</span>}
      </summary>
      <LinkFields {...props} />
    </details>
  );
}
