import type { VNode } from 'preact';
import type { Destination, HostRule } from '../api/wire.js';
import { formatDateTime } from '../format.js';
import { fromLocalInput, toLocalInput } from '../local-time.js';
import { type Choices, SelectField, StatusField, TextField } from '../ui/fields.js';
import { Icon, IconButton } from '../ui/icon.js';

const MATCHES: Choices = [
  ['exact', 'Exact path'],
  ['pattern', 'Pattern'],
];

interface DestinationProps {
  /** Where the destination is in the API's body, such as `rules[2]`. */
  at: string;
  destination: Destination;
  placeholder: string;
  onChange: (change: Partial<Destination>) => void;
}

export function DestinationFields({ at, destination, placeholder, onChange }: DestinationProps): VNode {
  return (
    <>
      <TextField
        name={`${at}.redirect`}
        label="Target"
        inputMode="url"
        placeholder={placeholder}
        value={destination.redirect}
        onChange={(redirect) => onChange({ redirect })}
      />
      <StatusField
        name={`${at}.status`}
        value={String(destination.status ?? '')}
        onChange={(status) => onChange({ status: (Number(status) || null) as Destination['status'] })}
      />
    </>
  );
}

function scheduleOf({ active_from: from, active_to: to }: HostRule): string {
  if (!from && !to) return 'Always active';
  return `Active${from ? ` from ${formatDateTime(from)}` : ''}${to ? ` until ${formatDateTime(to)}` : ''}`;
}

interface RuleProps {
  rule: HostRule;
  index: number;
  last: boolean;
  /** It took the path that was last tried. */
  matched: boolean;
  onChange: (change: Partial<HostRule>) => void;
  onMove: (to: number) => void;
  onRemove: () => void;
}

export function RuleFields({ rule, index, last, matched, onChange, onMove, onRemove }: RuleProps): VNode {
  const at = `rules[${index}]`;
  const number = index + 1;
  const pattern = rule.match === 'pattern';
  const timeField = (name: 'active_from' | 'active_to', label: string): VNode => (
    <TextField
      name={`${at}.${name}`}
      label={label}
      type="datetime-local"
      value={toLocalInput(rule[name])}
      onChange={(value) => onChange({ [name]: fromLocalInput(value) })}
    />
  );

  return (
    <fieldset class={`rule ${matched ? 'matched' : ''}`} aria-label={`Rule ${number}`}>
      <div class="rule-head">
        <strong>Rule {number}</strong>
        {matched && <span class="badge active">Matches</span>}
        <div class="row-actions">
          <IconButton icon="up" label={`Move rule ${number} up`} inactive={!index} onClick={() => onMove(index - 1)} />
          <IconButton icon="down" label={`Move rule ${number} down`} inactive={last} onClick={() => onMove(number)} />
          <IconButton icon="trash" label={`Remove rule ${number}`} onClick={onRemove} />
        </div>
      </div>
      <div class="rule-fields">
        <SelectField
          name={`${at}.match`}
          label="Match"
          choices={MATCHES}
          value={rule.match}
          onChange={(match) => onChange({ match: match === 'pattern' ? match : 'exact' })}
        />
        <TextField
          name={`${at}.path`}
          label="Path"
          class="mono"
          placeholder={pattern ? '^/promo/(.+)$' : '/promo'}
          hint={pattern ? 'A regular expression. Its (groups) fill {0}, {1}… in the target.' : undefined}
          value={rule.path}
          onChange={(path) => onChange({ path })}
        />
        <DestinationFields
          at={at}
          destination={rule}
          placeholder={`https://example.org/${pattern ? '{0}' : ''}`}
          onChange={onChange}
        />
      </div>
      <details>
        <summary>
          <Icon name="down" />
          {scheduleOf(rule)}
        </summary>
        <div class="schedule">
          {timeField('active_from', 'From')}
          {timeField('active_to', 'Until')}
        </div>
      </details>
    </fieldset>
  );
}
