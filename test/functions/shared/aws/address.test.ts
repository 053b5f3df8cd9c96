import { readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { DynamoDBClient, GetItemCommand } from '@aws-sdk/client-dynamodb';
import { SendMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { addressOf } from '../../../../functions/shared/aws/address.js';

const SDK_PARTITIONS = 'node_modules/@aws-sdk/core/dist-es/submodules/client/util-endpoints/lib/aws/partitions.js';

/** Every region that the installed SDK knows, so that an upgrade with a new partition fails here. */
const REGIONS = [...readFileSync(SDK_PARTITIONS, 'utf8').matchAll(/"([a-z]+(?:-[a-z]+)+-\d)": \{/g)].map(
  ([, id]) => id,
);

const LAMBDA = { AWS_ACCESS_KEY_ID: 'id', AWS_SECRET_ACCESS_KEY: 'secret', AWS_SESSION_TOKEN: 'token' };

afterEach(() => vi.unstubAllEnvs());

describe.each([
  ['dynamodb', DynamoDBClient, () => new GetItemCommand({ TableName: 'table', Key: {} })],
  ['sqs', SQSClient, () => new SendMessageCommand({ QueueUrl: undefined, MessageBody: 'body' })],
])('%s', (service, Client, command) => {
  /** Where the SDK would send a call. Its handler is replaced, so nothing is sent. */
  async function sdkEndpoint(): Promise<string> {
    const handle = async ({ protocol, hostname, port, path }) => {
      throw new Error(new URL(`${protocol}//${hostname}${port ? `:${port}` : ''}${path}`).href);
    };
    const client = new Client({ requestHandler: { handle }, maxAttempts: 1, defaultsMode: 'legacy' });
    return client.send(command()).catch(({ message }) => message);
  }

  test.each([
    {},
    { AWS_ACCOUNT_ID: '123456789012' },
    { AWS_ACCOUNT_ID: '123456789012', AWS_ACCOUNT_ID_ENDPOINT_MODE: 'disabled' },
    { AWS_ACCOUNT_ID: '123456789012', AWS_USE_DUALSTACK_ENDPOINT: 'true' },
    { AWS_ACCOUNT_ID: '123456789012', AWS_USE_FIPS_ENDPOINT: 'true' },
    { AWS_USE_FIPS_ENDPOINT: 'true', AWS_USE_DUALSTACK_ENDPOINT: 'true' },
    { AWS_ENDPOINT_URL: 'http://127.0.0.1:1' },
    { AWS_ENDPOINT_URL: 'http://127.0.0.1:1', AWS_ENDPOINT_URL_DYNAMODB: 'https://127.0.0.1:2' },
  ])("has the SDK's endpoint in every partition with %j", async (variables) => {
    expect(REGIONS.length).toBeGreaterThan(40);
    for (const name of Object.keys(process.env)) if (/^AWS_(?!SDK_JS)/.test(name)) vi.stubEnv(name, undefined);
    const files = { AWS_CONFIG_FILE: devNull, AWS_SHARED_CREDENTIALS_FILE: devNull, AWS_EC2_METADATA_DISABLED: 'true' };
    for (const [name, value] of Object.entries({ ...LAMBDA, ...files, ...variables })) vi.stubEnv(name, value);
    for (const region of [...REGIONS, 'eu-future-9']) {
      vi.stubEnv('AWS_REGION', region);
      expect(addressOf(service, process.env).endpoint.href).toBe(await sdkEndpoint());
    }
  });
});

test('a missing variable is named', () => {
  expect(() => addressOf('dynamodb', LAMBDA)).toThrow('AWS_REGION');
});
