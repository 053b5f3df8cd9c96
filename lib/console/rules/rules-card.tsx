import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Link } from '../api/wire.js';
import { capitalise } from '../format.js';
import { Target } from '../links/labels.js';
import { useAccount } from '../shell/account.js';
import { Card } from '../ui/card.js';
import { Button } from '../ui/icon.js';
import { RulesDialog } from './rules-dialog.js';
import { TryVisitor } from './try-visitor.js';
import { conditionsOf } from './wording.js';

export function RulesCard({ link }: { link: Link }): VNode | null {
  const editable = useAccount().mayWrite && link.state !== 'deleted';
  const [editing, setEditing] = useState(false);
  const { rules } = link;
  if (rules.length === 0 && !editable) return null;
  return (
    <Card title="Rules">
      <div class="stack">
        {rules.length === 0 ? (
          <p class="muted">Send some visitors elsewhere, by their device, language or country.</p>
        ) : (
          <>
            <ol class="rule-summary">
              {[...rules, undefined].map((rule, index) => (
                <li key={index}>
                  <p>{rule ? capitalise(conditionsOf(rule)) : 'Everyone else'}</p>
                  <Target url={(rule ?? link).redirect} />
                </li>
              ))}
            </ol>
            <TryVisitor {...link} />
          </>
        )}
        {editable && (
          <Button icon="edit" onClick={() => setEditing(true)}>
            {rules.length > 0 ? 'Edit rules' : 'Set up rules'}
          </Button>
        )}
      </div>
      {editing && <RulesDialog link={link} onClose={() => setEditing(false)} />}
    </Card>
  );
}
