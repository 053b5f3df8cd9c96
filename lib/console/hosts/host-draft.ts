import type { Destination, HostRule, HostRules } from '../api/wire.js';
import { withScheme } from '../urls.js';

/** A rule in the editor. Its `id` stays with it when it moves, and so does the focus. */
export interface RuleDraft extends HostRule {
  id: number;
}

export interface HostDraft {
  /** Without a `redirect`, the host has no default. */
  default: Destination;
  rules: RuleDraft[];
}

export function draftOf(host: HostRules | null): HostDraft {
  return {
    default: host?.default ?? { redirect: '', status: null },
    rules: (host?.rules ?? []).map((rule, id) => ({ ...rule, id })),
  };
}

export function rulesOf(draft: HostDraft): HostRules {
  const redirect = withScheme(draft.default.redirect);
  return {
    default: redirect ? { ...draft.default, redirect } : null,
    rules: draft.rules.map(({ id: _id, ...rule }) => ({ ...rule, redirect: withScheme(rule.redirect) })),
  };
}

export function withNewRule(rules: RuleDraft[]): RuleDraft[] {
  const id = Math.max(-1, ...rules.map((rule) => rule.id)) + 1;
  return [...rules, { id, match: 'exact', path: '', redirect: '', status: null, active_from: null, active_to: null }];
}

export function withRuleMoved(rules: RuleDraft[], from: number, to: number): RuleDraft[] {
  const moved = [...rules];
  moved.splice(to, 0, ...moved.splice(from, 1));
  return moved;
}
