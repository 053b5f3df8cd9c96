import { entryPoint } from '../shared/entry-point.js';
import { corsHeaders } from '../shared/http/cors.js';
import { refusalFor } from '../shared/http/failure.js';
import type { Reply } from '../shared/http/reply.js';
import { readRequest } from '../shared/http/request.js';
import type { HttpHandler } from '../shared/http/serve.js';
import type { Services } from '../shared/services.js';
import { LightClient } from '../shared/store/light-client.js';
import { fault, withLinkInBody } from './answers.js';
import { answerApiPath, answerWellKnown } from './fixed-paths.js';
import type { VisitorRequest } from './pages.js';
import { Redirector } from './redirector.js';

export function createHandler(services: Services): HttpHandler {
  const redirector = new Redirector(services);

  async function answer(request: VisitorRequest): Promise<Reply> {
    const api = answerApiPath(request);
    if (api) return { ...api, headers: { ...api.headers, ...corsHeaders(request, services.settings.corsOrigins) } };
    try {
      return answerWellKnown(request) ?? (await redirector.answer(request));
    } catch (error) {
      return fault(request, refusalFor(error, request, services.log));
    }
  }

  return async (event) => {
    const reply = await answer({ ...readRequest(event), site: services.settings.site });
    if (event.httpMethod === 'GET') return withLinkInBody(reply);
    return event.httpMethod === 'HEAD' ? { ...reply, body: '' } : reply;
  };
}

export const handler = entryPoint(LightClient, createHandler);
