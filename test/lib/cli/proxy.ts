import { createServer, type IncomingHttpHeaders, type OutgoingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { listenOnLoopback } from '../../support/loopback.js';
import { exchange } from '../../support/service.js';
import type { Target } from './command.js';

export interface Seen {
  readonly method: string;
  readonly path: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: string;
}

export interface Canned {
  readonly status: number;
  readonly headers?: OutgoingHttpHeaders;
  readonly text?: string;
}

/** Undefined passes the request on as it is. `forward` passes it on with changes. */
export type Meddler = (
  request: Seen,
  forward: (changes?: Partial<Seen>) => Promise<Canned>,
) => Canned | 'hang up' | undefined | Promise<Canned | 'hang up' | undefined>;

export function envelope(status: number, message: string, result?: unknown): Canned {
  return { status, text: JSON.stringify({ success: status < 400 ? 1 : 0, message, result }) };
}

/** Stands before a service for one test, to record what the command sends and to stage what a network can do. */
export async function proxyFor(target: Target, meddle: Meddler = () => undefined): Promise<Target & { seen: Seen[] }> {
  const seen: Seen[] = [];
  const server = createServer(async (incoming, outgoing) => {
    const { method = '', url: path = '', headers } = incoming;
    const request: Seen = { method, path, headers, body: await text(incoming) };
    seen.push(request);
    const forward = (changes: Partial<Seen> = {}): Promise<Canned> =>
      exchange(target.url, method, path, { headers, body: request.body, ...changes }) as Promise<Canned>;
    const reply = (await meddle(request, forward)) ?? (await forward());
    if (reply === 'hang up') outgoing.destroy();
    else outgoing.writeHead(reply.status, reply.headers).end(reply.text);
  });
  const url = await listenOnLoopback(server);
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return { url, keys: target.keys, seen };
}
