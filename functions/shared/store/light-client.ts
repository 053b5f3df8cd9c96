import type { Address } from '../aws/address.js';
import { type Abort, SignedClient } from '../aws/signed-client.js';
import { type Fields, mapValues, marshall, unmarshall } from './attributes.js';
import type { Input, Operation, Output, TableClient } from './client.js';

type Convert = (item: object) => Fields;

function each(value: unknown, convert: Convert): unknown {
  return Array.isArray(value) ? value.map(convert) : convert(value as object);
}

/** Converts the items and keys in a request or an answer, and leaves its other fields alone. */
function convertItems(message: object, convert: Convert): Fields {
  const inside: Convert = (part) => convertItems(part, convert);
  return mapValues(message, (value, name) => {
    switch (name) {
      case 'Item':
      case 'Items':
      case 'Key':
      case 'Keys':
      case 'Attributes':
      case 'ExpressionAttributeValues':
      case 'ExclusiveStartKey':
      case 'LastEvaluatedKey':
        return each(value, convert);
      case 'Responses':
        return mapValues(value as object, (items) => each(items, convert));
      case 'RequestItems':
      case 'UnprocessedKeys':
      case 'UnprocessedItems':
        return mapValues(value as object, (requests) => each(requests, inside));
      case 'PutRequest':
      case 'DeleteRequest':
        return each(value, inside);
      default:
        return value;
    }
  });
}

/** DynamoDB without the SDK, for the redirect function. Tests hold it to `SdkClient`. */
export class LightClient implements TableClient {
  private readonly client: SignedClient;

  constructor(address: Address) {
    this.client = new SignedClient('dynamodb', address);
  }

  async send<O extends Operation>(operation: O, input: Input<O>, signal: Abort): Promise<Output<O>> {
    const name = operation === 'Query' || operation === 'Scan' ? operation : `${operation}Item`;
    const answer = await this.client.call<object>(name, convertItems(input, marshall), signal);
    return convertItems(answer, unmarshall) as Output<O>;
  }

  close(): void {
    this.client.close();
  }
}
