import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { listenOnLoopback } from './loopback.js';

/**
 * An AWS endpoint on loopback, for the current test. `answer` is given each call, and gives `{ status, body, headers }`,
 * or nothing to leave the call unanswered. With a certificate it speaks TLS.
 */
export async function endpointForTest(answer = (_call) => ({ body: '{}' }), certificate = undefined) {
  const calls = [];
  const server = (certificate ? createTlsServer : createServer)(
    { keepAliveTimeout: 0, ...certificate },
    async (request, response) => {
      const { method, url, headers, socket } = request;
      const body = await text(request);
      const operation = String(headers['x-amz-target']).split('.')[1];
      const call = { method, url, headers, socket, body, operation, input: JSON.parse(body) };
      calls.push(call);
      const reply = await answer(call);
      if (!reply) return;
      response.writeHead(reply.status ?? 200, { 'content-type': 'application/x-amz-json-1.0', ...reply.headers });
      response.end(reply.body);
    },
  );
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  const origin = await listenOnLoopback(server);
  return { url: certificate ? origin.replace('http', 'https') : origin, calls };
}
