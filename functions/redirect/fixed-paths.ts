import { CORS_ALLOWED_HEADERS } from '../shared/http/cors.js';
import { GATEWAY_ERRORS } from '../shared/http/gateway-errors.js';
import { emptyReply, failure, type Reply, textReply } from '../shared/http/reply.js';
import type { Request } from '../shared/http/request.js';
import { API_ROUTES, matchResource } from '../shared/http/routes.js';

const ROUTES = Object.values(API_ROUTES);
const API_ROOTS = new Set(ROUTES.map(({ path }) => path.split('/')[1]));
const FOR_A_DAY = { 'Cache-Control': 'public, max-age=86400' };

/** The files that browsers and crawlers ask every site for. */
export function answerWellKnown({ path }: Request): Reply | undefined {
  if (path === '/favicon.ico') return emptyReply(204, FOR_A_DAY);
  return path === '/robots.txt' ? textReply(200, 'User-agent: *\nDisallow: /handle/\n', FOR_A_DAY) : undefined;
}

/** Preflights, and API calls with a wrong method or path, which the gateway lets fall through to here. */
export function answerApiPath({ method, path }: Request): Reply | undefined {
  const root = path.split('/', 2)[1];
  if (!API_ROOTS.has(root)) return undefined;
  const methods = ROUTES.filter((route) => matchResource(route.path, path)).map((route) => route.method);
  // Other paths under /api or /v1 are free for host rules.
  if (methods.length === 0)
    return root === 'handle' ? failure(404, GATEWAY_ERRORS.RESOURCE_NOT_FOUND.message) : undefined;
  const allowed = [...methods, 'OPTIONS'].join(', ');
  if (method !== 'OPTIONS')
    return failure(405, `This route takes ${methods.join(' or ')}, not ${method}.`, { Allow: allowed });
  return emptyReply(204, {
    'Access-Control-Allow-Methods': allowed,
    'Access-Control-Allow-Headers': CORS_ALLOWED_HEADERS,
    'Access-Control-Max-Age': '86400',
  });
}

/** A script's question before it fetches through a link. Browsers follow no redirect in answer to that. */
export function answerPreflight({ method, headers }: Request): Reply | undefined {
  const wanted = headers.get('access-control-request-method');
  if (method !== 'OPTIONS' || !headers.has('origin') || !wanted) return undefined;
  const names = (list = ''): string => (/^[\w, -]{0,2000}$/.test(list) ? list : '');
  return emptyReply(204, {
    'Access-Control-Allow-Methods': names(wanted),
    'Access-Control-Allow-Headers': names(headers.get('access-control-request-headers')),
  });
}
