import { entryPoint, type Handler } from './entry-point.js';
import type { Configuration } from './environment.js';
import type { Log } from './log.js';
import { SdkClient } from './store/sdk-client.js';
import type { Store } from './store/store.js';
import type { VisitQueue } from './visits/queue.js';

/** All that a function takes from the world around it. */
export interface Services extends Omit<Configuration, 'tables'> {
  readonly store: Store;
  readonly queue: VisitQueue;
  readonly log: Log;
  /** Epoch milliseconds. */
  readonly now: () => number;
}

/** The entry point of a function that reaches the tables through the SDK. */
export function lambdaHandler<Args extends unknown[], Result>(
  create: (services: Services) => Handler<Args, Result>,
): Handler<Args, Result> {
  return entryPoint(SdkClient, create);
}
