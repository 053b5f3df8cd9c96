import type { APIGatewayAuthorizerResult, APIGatewayRequestAuthorizerEvent } from 'aws-lambda';

function presentedKey(headers: ReadonlyMap<string, string | undefined>): string | undefined {
  const direct = headers.get('x-api-key');
  if (direct) return direct;
  const [, scheme = '', credentials = ''] = /^(bearer|basic) +(.+)$/i.exec(headers.get('authorization') ?? '') ?? [];
  if (scheme.toLowerCase() !== 'basic') return credentials;
  return /:(.*)$/s.exec(Buffer.from(credentials, 'base64').toString())?.[1];
}

/**
 * Only finds the key. Whether it is valid is for the usage plan to say, so every method behind this authorizer must
 * also require an API key.
 */
export async function handler(event: APIGatewayRequestAuthorizerEvent): Promise<APIGatewayAuthorizerResult> {
  const headers = new Map(
    Object.entries(event.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value?.trim()]),
  );
  const key = presentedKey(headers) ?? '';
  // The gateway turns exactly this message into a 401 with a challenge. A browser that opens a route as a page gets a
  // 403 instead: it would ask for the key, keep it, and then add it to the forms that any other site posts here.
  if (!key && headers.get('sec-fetch-mode') !== 'navigate') throw new Error('Unauthorized');
  const plausible = /^[\x21-\x7e]{1,128}$/.test(key);
  // The whole stage, since the caller's own path could pass the 512 characters that a policy's resource may have.
  const stage = `${event.methodArn.split('/', 2).join('/')}/*`;
  return {
    principalId: 'api-key',
    policyDocument: {
      Version: '2012-10-17',
      Statement: [{ Action: 'execute-api:Invoke', Effect: plausible ? 'Allow' : 'Deny', Resource: stage }],
    },
    ...(plausible && { usageIdentifierKey: key }),
  };
}
