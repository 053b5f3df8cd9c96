import type { VNode } from 'preact';
import type { Trial } from '../api/wire.js';
import { Card } from '../ui/card.js';
import { TextField } from '../ui/fields.js';
import { Submit } from '../ui/form.js';
import { readableUrl } from '../urls.js';

/** The `value` of the button that tries a path, where the form's other button saves. */
export const TRY = 'try';

function verdictOf({ outcome, rule }: Trial): string {
  if (outcome === 'rule') return `Rule ${(rule ?? 0) + 1} answers`;
  if (outcome === 'link') return 'A short link answers';
  return outcome === 'default' ? 'The default answers' : 'Nothing matches, so visitors get “not found” (404)';
}

interface Props {
  path: string;
  trial?: Trial;
  onChange: (path: string) => void;
}

/** Part of the editor's form, so that a fault which a trial finds in a rule shows beside that rule. */
export function TryCard({ path, trial, onChange }: Props): VNode {
  return (
    <Card title="Try a path" note="With the rules above, saved or not. No visit is counted.">
      <div class="input-row">
        <TextField
          name="path"
          label="Path to try"
          class="unlabelled mono"
          placeholder="/promo/spring"
          value={path}
          onChange={onChange}
          onEnter={({ form }) => form?.requestSubmit(form.querySelector<HTMLElement>(`button[value=${TRY}]`))}
        />
        <Submit look="plain" value={TRY}>
          Try
        </Submit>
      </div>
      <div role="status">
        {trial && (
          <p class="notice calm trial">
            <strong>
              {verdictOf(trial)}
              {trial.redirect && trial.status && ` with ${trial.status}`}
            </strong>{' '}
            {readableUrl(trial.redirect ?? '')}
          </p>
        )}
      </div>
    </Card>
  );
}
