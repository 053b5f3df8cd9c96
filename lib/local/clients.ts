import type { DynamoDBClientConfig } from '@aws-sdk/client-dynamodb';
import type { Address } from '../../functions/shared/aws/address.js';
import { SdkClient } from '../../functions/shared/store/sdk-client.js';

export function localAddress(endpoint: string): Address {
  return {
    endpoint: new URL(endpoint),
    region: 'us-east-1',
    credentials: { accessKeyId: 'local', secretAccessKey: 'local' },
  };
}

/** Everything is explicit, so that the SDK never looks for an AWS profile, region or metadata service. */
export function localConfig(endpoint: string): DynamoDBClientConfig {
  return {
    ...localAddress(endpoint),
    endpoint,
    maxAttempts: 1,
    defaultsMode: 'legacy',
    useFipsEndpoint: false,
    useDualstackEndpoint: false,
  };
}

export function localClient(endpoint: string): SdkClient {
  return new SdkClient(localAddress(endpoint), localConfig(endpoint));
}
