import { decodePath } from '../shared/escapes.js';
import { destinationOf, isPath, matchRules } from '../shared/hosts/rules.js';
import type { Reply } from '../shared/http/reply.js';
import { API_ROUTES } from '../shared/http/routes.js';
import { codesMeantBy } from '../shared/links/code.js';
import { canonicalHost, locationOf } from '../shared/links/target.js';
import type { Services } from '../shared/services.js';
import { VisitRecorder } from '../shared/visits/record.js';
import { problem, redirectTo } from './answers.js';
import { factsOf } from './facts.js';
import { type Attempt, follow } from './follow.js';
import { Memory } from './memory.js';
import { rootPage, type VisitorRequest } from './pages.js';

/** How long a visitor waits for one read or spend before being told to try again. */
const PATIENCE_MS = 3000;

/** Rules see paths without the stage, so a target that is a path gets it back. */
function redirectByHost({ prefix }: VisitorRequest, location: string, status: number): Reply {
  return redirectTo(isPath(location) ? prefix + location : location, status);
}

/** Answers visitors: by a host rule, else a link, else the host's default. One lives as long as its instance. */
export class Redirector {
  private readonly services: Services;
  private readonly memory: Memory;
  private readonly recorder: VisitRecorder;

  constructor(services: Services) {
    this.services = { ...services, store: services.store.withPatience(PATIENCE_MS) };
    this.memory = new Memory(this.services.store, services.now);
    this.recorder = new VisitRecorder(services);
  }

  async answer(request: VisitorRequest): Promise<Reply> {
    const { settings, now } = this.services;
    const host = canonicalHost(request.host);
    // When the rules must be read, the link is read beside them, so that the visitor waits for one round trip.
    const early = this.memory.hasHost(host) ? undefined : this.findLink(request);
    const [rules] = await Promise.all([this.memory.host(host), early?.catch(() => undefined)]);

    const rule = rules && (await matchRules(rules, request.path, request.query, now()));
    if (rule) return redirectByHost(request, rule.location, rule.status);

    const attempt = await (early ?? this.findLink(request));
    if (attempt) {
      const { reply, visited } = await follow(attempt, this.services);
      if (visited) {
        const facts = factsOf(request, [host, ...settings.domains]);
        await this.recorder.record(visited, facts, this.memory.rate(visited.code), request.id);
      }
      return reply;
    }

    if (rules?.fallback) return redirectByHost(request, destinationOf(rules.fallback.target), rules.fallback.status);
    if (request.path !== '/') return problem(request, 'missing');
    if (settings.rootUrl) return redirectTo(locationOf(settings.rootUrl), 302);
    // With `publicCreate`, the console opens with the public's form.
    if (settings.site && !settings.publicCreate) return rootPage(request);
    return redirectTo(request.prefix + API_ROUTES.console.path, 302);
  }

  private async findLink(request: VisitorRequest): Promise<Attempt | undefined> {
    const text = decodePath(request.path.slice(1));
    const bare = text.replace(/\+\/?$/, '');
    for (const code of codesMeantBy(bare)) {
      const link = await this.memory.link(code);
      if (link) return { request, link, preview: bare !== text };
    }
    return undefined;
  }
}
