import { deadlineIn, REQUEST_BUDGET_MS } from '../shared/concurrency.js';
import { readJson, readQuery } from '../shared/http/body.js';
import { batchInfoSchema, visitsQuerySchema } from '../shared/http/inputs.js';
import { type Reply, success } from '../shared/http/reply.js';
import { type ApiRequest, type HttpHandler, serveRoutes } from '../shared/http/serve.js';
import { shortUrl } from '../shared/http/site.js';
import { asSeenBy, maySee } from '../shared/links/access.js';
import { findOwnLink } from '../shared/links/manage.js';
import { getLinks } from '../shared/links/table.js';
import { bytesInReply, checkRoom } from '../shared/reply-size.js';
import { parseInput } from '../shared/schema.js';
import { lambdaHandler, type Services } from '../shared/services.js';
import { readOverview } from '../shared/statistics/overview.js';
import { readStatistics } from '../shared/statistics/read.js';
import { getSummary, getTotals } from '../shared/statistics/summary.js';
import { statisticsView } from '../shared/statistics/view.js';
import { checkStore } from '../shared/store/health.js';
import { isoOrNull, isoTime } from '../shared/time/instant.js';

async function visits(request: ApiRequest, services: Services): Promise<Reply> {
  const { store, settings } = services;
  const { refresh, ...range } = parseInput(visitsQuerySchema, readQuery(request));
  const asOf = services.now();
  const link = await findOwnLink(store, request.caller, request.params.code ?? '');
  const summary = refresh ? undefined : await getSummary(store, link.code);
  const cached =
    summary && Math.abs(asOf - summary.asOf) < settings.statisticsCacheSeconds * 1000 ? summary : undefined;
  const statistics = await readStatistics(services, link, { asOf, cached, overdue: deadlineIn(REQUEST_BUDGET_MS) });
  const message = statistics.complete
    ? 'Visits loaded successfully.'
    : 'Visits are still being counted. Call again for the rest.';
  return success(200, message, statisticsView(statistics, range, settings), {
    'X-Statistics-As-Of': isoTime(statistics.asOf),
  });
}

async function batchInfo(request: ApiRequest, { store }: Services): Promise<Reply> {
  const codes = parseInput(batchInfoSchema, readJson(request));
  const links = await getLinks(store, codes);
  for (const link of links.values()) {
    if (maySee(request.caller, link)) links.set(link.code, asSeenBy(request.caller, link));
    else links.delete(link.code);
  }
  const totals = await getTotals(store, [...links.values()]);
  const result = codes.map((id) => ({ id, redirect: links.get(id)?.target ?? '', total: totals.get(id) ?? 0 }));
  checkRoom(bytesInReply(result), 'body', 'send fewer codes');
  return success(200, 'Redirect info loaded successfully.', result);
}

async function overview(request: ApiRequest, services: Services): Promise<Reply> {
  const { store, settings } = services;
  const { links, visits, days, top, asOf } = await readOverview(services);
  const leaders = await getLinks(
    store,
    top.map(([code]) => code),
  );
  const topLinks = top.flatMap(([code, total]) => {
    const link = leaders.get(code);
    if (!link || link.deletedAt !== undefined) return [];
    return {
      short: code,
      short_url: shortUrl(request, settings, code),
      redirect: asSeenBy(request.caller, link).target,
      title: link.title ?? null,
      total,
    };
  });
  return success(200, 'Overview loaded successfully.', {
    links,
    visits,
    as_of: isoOrNull(asOf),
    timezone: settings.timezone,
    dates: days,
    top_links: topLinks.slice(0, 10),
  });
}

async function health(_request: ApiRequest, { store, settings }: Services): Promise<Reply> {
  await checkStore(store);
  return success(200, 'OK', { status: 'ok', timezone: settings.timezone, public_create: settings.publicCreate });
}

export function createHandler(services: Services): HttpHandler {
  return serveRoutes(services, 'stats', { visits, batchInfo, overview, health, healthHead: health });
}

export const handler = lambdaHandler(createHandler);
