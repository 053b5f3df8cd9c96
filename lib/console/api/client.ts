import { queryString } from '../query.js';
import { patiently } from './patience.js';

/** A call that failed. `status` is 0 when no answer came. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return error instanceof ApiError && statuses.includes(error.status);
}

export interface Call {
  query?: Record<string, string | null | undefined>;
  body?: unknown;
  signal?: AbortSignal;
}

/** Calls a route below `/handle`, and gives the `result` of its reply. */
export type Api = <T>(method: string, path: string, call?: Call) => Promise<T>;

interface Envelope<T> {
  success: 0 | 1;
  message: string;
  result: T;
}

function envelopeIn<T>(text: string): Envelope<T> | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function linkPath(code: string): string {
  return `links/${encodeURIComponent(code)}`;
}

export function hostPath(host: string): string {
  return `hosts/${encodeURIComponent(host)}`;
}

export function createApi(key?: string): Api {
  // Taken from the page's own address, so that it holds under any stage or proxy prefix.
  const base = location.origin + location.pathname.replace(/console\/?$/, '');
  return async <T>(method: string, path: string, { query = {}, body, signal }: Call = {}): Promise<T> => {
    const [response, text] = await patiently(signal, async (signal) => {
      const response = await fetch(base + path + queryString(query), {
        method,
        headers: { accept: 'application/json', 'content-type': 'application/json', ...(key && { 'x-api-key': key }) },
        body: body === undefined ? undefined : JSON.stringify(body),
        signal,
        cache: 'no-store',
        // Keeps a 401 from opening the browser's own password prompt.
        credentials: 'omit',
        // A redirect would carry the key to wherever it led.
        redirect: 'error',
      });
      return [response, await response.text()] as const;
    }).catch(() => {
      const advice = method === 'GET' ? 'and try again' : 'and whether the change was made, before you try again';
      throw new ApiError(0, `The service did not answer. Check your connection ${advice}.`);
    });
    const reply = envelopeIn<T>(text);
    if (response.ok && reply?.success) return reply.result;
    throw new ApiError(response.status, reply?.message ?? `The service sent an unreadable reply (${response.status}).`);
  };
}
