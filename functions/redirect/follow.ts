import { failure, type Reply } from '../shared/http/reply.js';
import { isGuarded, type Link, stateOf } from '../shared/links/link.js';
import { spendVisit } from '../shared/links/spend.js';
import { locationOf } from '../shared/links/target.js';
import type { Services } from '../shared/services.js';
import { isSpeculative } from '../shared/visits/client.js';
import { problem, queryText, redirectTo, sendOn } from './answers.js';
import { refererToKeep, userAgentOf } from './facts.js';
import { confirmPage, previewPage, type VisitorRequest } from './pages.js';

export interface Attempt {
  readonly request: VisitorRequest;
  readonly link: Link;
  /** The path ended in `+`. */
  readonly preview: boolean;
}

export interface Outcome {
  readonly reply: Reply;
  /** The link, when the request is a visit to it. */
  readonly visited?: Link;
}

/** The answer of a link that is not active. */
function turnAway(request: VisitorRequest, link: Link, { settings, now }: Services): Reply | undefined {
  const state = stateOf(link, now());
  if (state === 'active') return undefined;
  const fallback =
    (state === 'expired' && (link.expiredUrl ?? settings.defaults.expiredUrl)) ||
    (state === 'used_up' && (link.exhaustedUrl ?? settings.defaults.exhaustedUrl));
  return fallback ? redirectTo(locationOf(fallback), 302) : problem(request, state);
}

function ownUrl(request: VisitorRequest, link: Link): string {
  const query = queryText(request.query);
  return `${request.prefix}/${encodeURIComponent(link.code)}${query && `?${query}`}`;
}

function wrongMethod(method: string, allowed: string): Outcome {
  return { reply: failure(405, `This link takes ${allowed}, not ${method}.`, { Allow: allowed }) };
}

function followOpen({ request, link, preview }: Attempt): Outcome {
  const { method } = request;
  // 307 and 308 exist to pass other methods on.
  if (method !== 'GET' && method !== 'HEAD' && link.status < 307) return wrongMethod(method, 'GET, HEAD');
  if (preview) return { reply: previewPage(request, link.target, ownUrl(request, link)) };
  return { reply: sendOn(link, request, false), visited: method === 'GET' ? link : undefined };
}

async function followGuarded({ request, link, preview }: Attempt, services: Services): Promise<Outcome> {
  const { method } = request;
  if (!['GET', 'HEAD', 'POST'].includes(method)) return wrongMethod(method, 'GET, HEAD, POST');
  const pressed = method === 'POST' && !preview;
  const direct = method === 'GET' && !preview && !link.confirm && !isSpeculative(userAgentOf(request), request.headers);
  // A person whose browser was taken for a bot, or prefetched the link, still gets through by the page's button.
  if (!pressed && !direct)
    return { reply: confirmPage(request, ownUrl(request, link), link.maxVisits !== undefined, refererToKeep(request)) };
  if (link.maxVisits === undefined) return { reply: sendOn(link, request, pressed), visited: link };

  const spend = await spendVisit(services.store, link, services.now());
  if (spend.granted) return { reply: sendOn(spend.link, request, pressed), visited: spend.link };
  return { reply: turnAway(request, spend.link, services) ?? problem(request, 'missing') };
}

/** Decides what a request for a link gets, and spends a visit of a limited one. */
export async function follow(attempt: Attempt, services: Services): Promise<Outcome> {
  const refusal = turnAway(attempt.request, attempt.link, services);
  if (refusal) return { reply: refusal };
  return isGuarded(attempt.link) ? followGuarded(attempt, services) : followOpen(attempt);
}
