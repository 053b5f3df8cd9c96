import { Agent } from 'node:http';
import { Agent as TlsAgent } from 'node:https';
import { createSecureContext } from 'node:tls';

/** After so long a pause, connections are not worth trying: one that was dropped in silence costs a whole timeout. */
const IDLE_MS = 50_000;

/**
 * The open connections to one endpoint. They go stale together while Lambda has the function frozen, and trying them
 * in turn would use up a call's retries. So all idle ones are closed after a long pause, and when a call gets no answer.
 */
export class Pool {
  readonly agent: Agent;
  private usedAt = Date.now();

  constructor({ protocol }: URL) {
    const options = { keepAlive: true, maxSockets: 50 };
    // The context is made here so that the root certificates are read while the function loads.
    this.agent =
      protocol === 'https:' ? new TlsAgent({ ...options, secureContext: createSecureContext() }) : new Agent(options);
  }

  /** Runs a call that goes through `agent`. */
  async use<T>(call: () => Promise<T>): Promise<T> {
    // By the wall clock, since timers stand still in a frozen function.
    const now = Date.now();
    if (now - this.usedAt > IDLE_MS) this.closeIdle();
    this.usedAt = now;
    try {
      return await call();
    } catch (error) {
      if (statusOf(error) === undefined) this.closeIdle();
      throw error;
    }
  }

  private closeIdle(): void {
    for (const socket of Object.values(this.agent.freeSockets).flat()) socket?.destroy();
  }
}

/** The HTTP status of a failed call, or undefined if no answer came. */
export function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
}
