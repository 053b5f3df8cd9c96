import type * as Sdk from '@aws-sdk/lib-dynamodb';
import type { Abort } from '../aws/signed-client.js';

interface Calls {
  Get: [Sdk.GetCommandInput, Sdk.GetCommandOutput];
  Put: [Sdk.PutCommandInput, Sdk.PutCommandOutput];
  Update: [Sdk.UpdateCommandInput, Sdk.UpdateCommandOutput];
  Delete: [Sdk.DeleteCommandInput, Sdk.DeleteCommandOutput];
  Query: [Sdk.QueryCommandInput, Sdk.QueryCommandOutput];
  Scan: [Sdk.ScanCommandInput, Sdk.ScanCommandOutput];
  BatchGet: [Sdk.BatchGetCommandInput, Sdk.BatchGetCommandOutput];
  BatchWrite: [Sdk.BatchWriteCommandInput, Sdk.BatchWriteCommandOutput];
}

export type Operation = keyof Calls;
export type Input<O extends Operation> = Calls[O][0];
export type Output<O extends Operation> = Omit<Calls[O][1], '$metadata'>;

/** Makes one attempt at a call to DynamoDB, with items as plain values. `Store` does the retrying. */
export interface TableClient {
  send<O extends Operation>(operation: O, input: Input<O>, signal: Abort): Promise<Output<O>>;
}
