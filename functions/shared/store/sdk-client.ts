import { DynamoDBClient, type DynamoDBClientConfig } from '@aws-sdk/client-dynamodb';
import {
  BatchGetCommand,
  BatchWriteCommand,
  DeleteCommand,
  DynamoDBDocumentClient,
  GetCommand,
  PutCommand,
  QueryCommand,
  ScanCommand,
  UpdateCommand,
} from '@aws-sdk/lib-dynamodb';
import type { Address } from '../aws/address.js';
import { Pool } from '../aws/pool.js';
import type { Abort } from '../aws/signed-client.js';
import type { Input, Operation, Output, TableClient } from './client.js';

const COMMANDS: { [O in Operation]: new (input: Input<O>) => object } = {
  Get: GetCommand,
  Put: PutCommand,
  Update: UpdateCommand,
  Delete: DeleteCommand,
  Query: QueryCommand,
  Scan: ScanCommand,
  BatchGet: BatchGetCommand,
  BatchWrite: BatchWriteCommand,
};

/** DynamoDB through the AWS SDK, for every function but the redirect. */
export class SdkClient implements TableClient {
  private readonly pool: Pool;
  private readonly documents: DynamoDBDocumentClient;

  /** The address only decides the kind of connection. The SDK finds its own, in `config` or the environment. */
  constructor({ endpoint }: Address, config: DynamoDBClientConfig = {}) {
    this.pool = new Pool(endpoint);
    const requestHandler = { [endpoint.protocol === 'https:' ? 'httpsAgent' : 'httpAgent']: this.pool.agent };
    this.documents = DynamoDBDocumentClient.from(new DynamoDBClient({ ...config, maxAttempts: 1, requestHandler }), {
      marshallOptions: { removeUndefinedValues: true },
    });
  }

  send<O extends Operation>(operation: O, input: Input<O>, abortSignal: Abort): Promise<Output<O>> {
    // The SDK's types cannot follow a command that is chosen by name.
    const command = new COMMANDS[operation](input) as GetCommand;
    return this.pool.use<unknown>(() => this.documents.send(command, { abortSignal })) as Promise<Output<O>>;
  }

  close(): void {
    this.pool.agent.destroy();
  }
}
