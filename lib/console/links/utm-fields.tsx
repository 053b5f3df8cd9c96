import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Link } from '../api/wire.js';
import { Card } from '../ui/card.js';
import { CopyButton } from '../ui/copy-button.js';
import { TextField } from '../ui/fields.js';
import { NO_UTM, type Utm, withUtm } from './utm.js';

const FIELDS = [
  ['utm_source', 'Source', 'newsletter'],
  ['utm_medium', 'Medium', 'email'],
  ['utm_campaign', 'Campaign', 'spring'],
] as const;

export function UtmFields({ utm, onChange }: { utm: Utm; onChange: (change: Partial<Utm>) => void }): VNode {
  return (
    <>
      {FIELDS.map(([name, label, example]) => (
        <TextField
          key={name}
          name={name}
          label={label}
          placeholder={`such as ${example}`}
          value={utm[name]}
          onChange={(value) => onChange({ [name]: value })}
        />
      ))}
    </>
  );
}

/** Writes the short URL with UTM parameters. It changes nothing that is stored. */
export function UtmCard({ link }: { link: Link }): VNode {
  const [utm, setUtm] = useState(NO_UTM);
  const url = withUtm(link.short_url, utm);
  return (
    <Card title="Label a mailing or post" note="Adds UTM parameters to the short link." class="utm">
      <div class="stack">
        <UtmFields utm={utm} onChange={(change) => setUtm((before) => ({ ...before, ...change }))} />
        <p class="hint">
          The source and the campaign are counted here, on this page and in the report.{' '}
          {link.forward_query
            ? 'This link passes parameters on, so your website’s analytics sees them too.'
            : 'Your website’s analytics sees them only if the link is set to “Pass parameters on”.'}
        </p>
        {url !== link.short_url && (
          <>
            <output class="url">{url}</output>
            <CopyButton text={url} label="Copy labelled link" />
          </>
        )}
      </div>
    </Card>
  );
}
