import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Created } from '../api/wire.js';
import { CopyButton } from '../ui/copy-button.js';
import { TextField } from '../ui/fields.js';
import { FieldError, Submit } from '../ui/form.js';
import { OutsideLink } from '../ui/outside-link.js';

export function requireTarget(typed: string): void {
  if (!typed.trim()) throw new FieldError('redirect', 'Paste the URL that you want to shorten.');
}

export function ShortenRow({ value, onChange }: { value: string; onChange: (value: string) => void }): VNode {
  return (
    <div class="input-row large">
      <TextField
        name="redirect"
        label="URL to shorten"
        class="unlabelled"
        inputMode="url"
        placeholder="Paste a long URL"
        value={value}
        onChange={onChange}
      />
      <Submit>Shorten</Submit>
    </div>
  );
}

/** The link that was just made. Its Copy button takes the focus, so that a second Enter copies it. */
export function Shortened({ link, children }: { link: Created; children?: ComponentChildren }): VNode {
  const actions = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => actions.current?.querySelector('button')?.focus(), [link]);
  return (
    <section class="shortened" aria-label="Your short link">
      <div>
        <OutsideLink url={link.short_url} />
        <p class="clip">{link.redirect}</p>
      </div>
      <div class="actions" ref={actions}>
        <CopyButton url={link.short_url} />
        {children}
      </div>
    </section>
  );
}
