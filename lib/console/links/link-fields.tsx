import type { VNode } from 'preact';
import { Checkbox, StatusField, TextField } from '../ui/fields.js';
import type { LinkDraft } from './link-draft.js';

type TextName = { [Name in keyof LinkDraft]: LinkDraft[Name] extends string ? Name : never }[keyof LinkDraft];

interface Props {
  draft: LinkDraft;
  /** A code is chosen once, when the link is made. */
  withCode?: boolean;
  onChange: (change: Partial<LinkDraft>) => void;
}

/** A link's options, for making and for editing. */
export function LinkFields({ draft, withCode, onChange }: Props): VNode {
  const bind = (name: TextName): { name: string; value: string; onChange: (value: string) => void } => ({
    name,
    value: draft[name],
    onChange: (value) => onChange({ [name]: value }),
  });
  const localTime = `In your time zone, ${Intl.DateTimeFormat().resolvedOptions().timeZone}`;

  return (
    <div class="link-fields">
      {withCode && <TextField {...bind('short')} label="Custom code" hint="Letters, digits, - and _" />}
      <TextField {...bind('title')} label="Title" class={withCode ? undefined : 'double'} />
      <TextField {...bind('tags')} label="Tags" hint="Separated by commas" />
      <TextField {...bind('active_from')} label="Starts" type="datetime-local" hint={localTime} />
      <TextField {...bind('expires_at')} label="Expires" type="datetime-local" hint={localTime} />
      <TextField {...bind('max_visits')} label="Visit limit" inputMode="numeric" />
      <StatusField {...bind('status')} />
      <TextField {...bind('expired_url')} label="Once expired, send to" inputMode="url" placeholder="https://" />
      <TextField {...bind('exhausted_url')} label="Once used up, send to" inputMode="url" placeholder="https://" />
      <div class="checks">
        <Checkbox
          label="Ask before going on"
          hint="Visitors press a button, so mail scanners spend no visit."
          value={draft.confirm}
          onChange={(confirm) => onChange({ confirm })}
        />
        <Checkbox
          label="Forward the query"
          hint="Adds the visitor’s parameters to the target."
          value={draft.forward_query}
          onChange={(forward) => onChange({ forward_query: forward })}
        />
        <Checkbox
          label="Redirect with a page"
          hint="Answers 200 with a meta refresh."
          value={draft.mode === 'html'}
          onChange={(html) => onChange({ mode: html ? 'html' : 'http' })}
        />
      </div>
    </div>
  );
}
