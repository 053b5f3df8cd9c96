import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../../lib/local/gateway/server.js';
import { exchange } from '../../support/service.js';

/** A gateway whose functions answer with the event that they were given. */
async function echoing(stage?) {
  const echo = async (event) => ({
    statusCode: 200,
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(event),
  });
  const gateway = {
    handlers: { redirect: echo, manage: echo },
    admission: { admit: async () => undefined },
    corsOrigins: [],
    stage,
  };
  const server = await listen(gateway, 0, () => undefined);
  onTestFinished(server.close);
  return (method, path, options?) => exchange(server.origin, method, path, options);
}

test('events are shaped as on API Gateway', async () => {
  const send = await echoing('s');
  expect((await send('GET', '/s//a%20b+//c/?q=x+y%2B&r=1&r=2', { headers: { 'X-Mixed': 'Case' } })).json).toMatchObject(
    {
      resource: '/{proxy+}',
      path: '/a%20b+//c/',
      pathParameters: { proxy: 'a%20b+//c' },
      queryStringParameters: { q: 'x y+', r: '2' },
      multiValueQueryStringParameters: { r: ['1', '2'] },
      headers: { 'X-Mixed': 'Case' },
      body: null,
      requestContext: { stage: 's', path: '/s/a%20b+//c/' },
    },
  );
  expect((await send('GET', '/s')).json).toMatchObject({
    resource: '/',
    path: '/',
    pathParameters: null,
    queryStringParameters: null,
  });
  const overridden = await send('POST', '/s/handle/links/a%2Fb/', {
    headers: { 'x-http-method-override': 'PATCH' },
    body: 'é',
  });
  expect(overridden.json).toMatchObject({
    resource: '/handle/links/{code}',
    httpMethod: 'PATCH',
    pathParameters: { code: 'a%2Fb' },
    body: 'é',
  });
});

test("API Gateway's and Lambda's size limits hold", async () => {
  const send = await echoing();
  const replies = [
    await send('POST', '/a', { body: 'x'.repeat(7_000_000) }),
    await send('GET', `/${'x'.repeat(8200)}`),
    await send('GET', '/a', { headers: { referer: 'x'.repeat(10_300) } }),
    await send('POST', '/a', { body: '"'.repeat(3_500_000) }),
  ];
  expect(replies.map(({ status, json }) => [status, json.success])).toEqual([
    [413, 0],
    [414, 0],
    [431, 0],
    [502, 0],
  ]);
});
