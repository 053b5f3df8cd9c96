import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { listenOnLoopback } from './loopback.js';

/**
 * An AWS endpoint on loopback, for the current test. `answer` is given each call, and gives `{ status, body, headers }`,
 * or nothing to leave the call unanswered.
 */
export async function endpointForTest(answer = (_call) => ({ body: '{}' })) {
  const calls = [];
  const server = createServer({ keepAliveTimeout: 0 }, async (request, response) => {
    const { method, url, headers, socket } = request;
    const body = await text(request);
    const operation = String(headers['x-amz-target']).split('.')[1];
    const call = { method, url, headers, socket, body, operation, input: JSON.parse(body) };
    calls.push(call);
    const reply = await answer(call);
    if (!reply) return;
    response.writeHead(reply.status ?? 200, { 'content-type': 'application/x-amz-json-1.0', ...reply.headers });
    response.end(reply.body);
  });
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url: await listenOnLoopback(server), calls };
}
