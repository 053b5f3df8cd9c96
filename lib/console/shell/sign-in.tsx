import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { TextField } from '../ui/fields.js';
import { FieldError, Form, FormProblem, Submit } from '../ui/form.js';
import { PageHeading } from '../ui/page-heading.js';
import { isKeyRefusal } from './account.js';

export interface SignInProps {
  /** The service stopped accepting the key that was in use. */
  revoked: boolean;
  onSignIn: (key: string) => Promise<void>;
}

export function SignIn({ revoked, onSignIn }: SignInProps): VNode {
  const [typed, setTyped] = useState('');

  async function submit(): Promise<void> {
    const key = typed.trim();
    const refused = new FieldError('key', 'This key is not valid.');
    if (!key) throw new FieldError('key', 'Enter your API key.');
    // `fetch` throws on a header that holds anything else.
    if (!/^[\x20-\x7e]+$/.test(key)) throw refused;
    await onSignIn(key).catch((error: unknown) => {
      throw isKeyRefusal(error) ? refused : error;
    });
  }

  return (
    <Form class="card panel" onSubmit={submit}>
      <PageHeading title="Sign in" lead="Shorten links, and see where their visits come from." focus="[name=key]" />
      {revoked && (
        <p class="notice" role="alert">
          Your key is no longer accepted. Sign in again.
        </p>
      )}
      <TextField
        name="key"
        label="API key"
        type="password"
        hint="It is kept in this tab only, until you close it or sign out."
        value={typed}
        onChange={setTyped}
      />
      <FormProblem />
      <Submit>Sign in</Submit>
    </Form>
  );
}
