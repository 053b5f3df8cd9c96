import type { DynamoDBStreamEvent } from 'aws-lambda';
import { deadlineIn } from '../shared/concurrency.js';
import { FUNCTIONS } from '../shared/functions.js';
import { lambdaHandler, type Services } from '../shared/services.js';
import { Feed } from './feed.js';
import { keepUp } from './upkeep.js';

/** A batch of stream records, or the schedule's event, which has none. */
export type TotalsEvent = Partial<DynamoDBStreamEvent>;

export function createHandler(services: Services): (event: TotalsEvent) => Promise<void> {
  const feed = new Feed(services);
  return ({ Records }) => {
    const overdue = deadlineIn((FUNCTIONS.totals.timeoutSeconds - 60) * 1000);
    return Records ? feed.take({ Records }, overdue) : keepUp(services, overdue);
  };
}

export const handler = lambdaHandler(createHandler);
