import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { APIGatewayProxyEvent, APIGatewayRequestAuthorizerEvent } from 'aws-lambda';
import type { RouteMatch } from './router.js';

export interface Incoming {
  readonly message: IncomingMessage;
  readonly method: string;
  /** Without the stage. */
  readonly path: string;
  /** With it. */
  readonly wholePath: string;
  readonly query: string;
  readonly body: Buffer;
  readonly stage: string;
}

type Maps = [single: Record<string, string> | null, multiple: Record<string, string[]> | null];

/** From names and values in turn. Single-value maps keep the last repeat, and an empty map is null. */
function mapsOf(list: readonly string[]): Maps {
  if (list.length === 0) return [null, null];
  // Without prototypes, so that `__proto__` and `constructor` are names like any other.
  const single: Record<string, string> = Object.create(null);
  const multiple: Record<string, string[]> = Object.create(null);
  for (let index = 0; index < list.length; index += 2) {
    const name = list[index] ?? '';
    const value = list[index + 1] ?? '';
    single[name] = value;
    multiple[name] ??= [];
    multiple[name].push(value);
  }
  return [single, multiple];
}

/** A REST API's proxy event: the path still encoded, the query decoded, header names as they were sent. */
export function proxyEvent(incoming: Incoming, { route, variables }: RouteMatch): APIGatewayProxyEvent {
  const { message, method, path, stage } = incoming;
  // The scheme comes first, so that a proxy in front, which knows the visitor's, has the last word.
  const [headers, multiValueHeaders] = mapsOf(['X-Forwarded-Proto', 'http', ...message.rawHeaders]);
  const [queryStringParameters, multiValueQueryStringParameters] = mapsOf(
    incoming.query ? [...new URLSearchParams(incoming.query)].flat() : [],
  );
  const identity = { sourceIp: message.socket.remoteAddress ?? '', userAgent: message.headers['user-agent'] ?? null };
  return {
    resource: route.path,
    path,
    httpMethod: method,
    headers: headers ?? {},
    multiValueHeaders: multiValueHeaders ?? {},
    queryStringParameters,
    multiValueQueryStringParameters,
    pathParameters: Object.keys(variables).length > 0 ? variables : null,
    stageVariables: null,
    body: incoming.body.length > 0 ? incoming.body.toString() : null,
    isBase64Encoded: false,
    requestContext: {
      accountId: '000000000000',
      apiId: 'local',
      authorizer: undefined,
      domainName: message.headers.host,
      httpMethod: method,
      identity: identity as APIGatewayProxyEvent['requestContext']['identity'],
      path: incoming.wholePath,
      protocol: `HTTP/${message.httpVersion}`,
      requestId: randomUUID(),
      requestTimeEpoch: Date.now(),
      resourceId: 'local',
      resourcePath: route.path,
      stage,
    },
  };
}

export function authorizerEvent({
  body,
  isBase64Encoded,
  ...event
}: APIGatewayProxyEvent): APIGatewayRequestAuthorizerEvent {
  const { accountId, apiId, stage } = event.requestContext;
  return {
    ...event,
    requestContext: { ...event.requestContext, authorizer: undefined },
    type: 'REQUEST',
    methodArn: `arn:aws:execute-api:us-east-1:${accountId}:${apiId}/${stage}/${event.httpMethod}${event.path}`,
  };
}
