import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import { mockClient } from 'aws-sdk-client-mock';
import { onTestFinished, vi } from 'vitest';
import { LightClient } from '../../functions/shared/store/light-client.js';

const sendLightly = LightClient.prototype.send;

export function storeError(name, httpStatusCode) {
  return Object.assign(new Error(name), { name, $metadata: { httpStatusCode } });
}

/**
 * Sends every call to the store, the SDK's and the redirect's own, through `intercept` until the test ends. It is given
 * `{ operation, table, input }`, and `send`, which makes the real call, with another input if one is given. Answers
 * with the calls seen.
 */
export function interceptStore(intercept = (_call, send) => send()) {
  const calls = [];
  async function pass(operation, input, send) {
    const table = (input.TableName ?? Object.keys(input.RequestItems)[0]).split('-').at(-1);
    const call = { operation, table, input };
    calls.push(call);
    return intercept(call, (other = input) => send(other));
  }

  const real = DynamoDBDocumentClient.prototype.send;
  const sdk = mockClient(DynamoDBDocumentClient);
  sdk.send.callsFake(function (command, options) {
    const operation = command.constructor.name.replace('Command', '');
    return pass(operation, command.input, (input) => real.call(this, new command.constructor(input), options));
  });
  const light = vi.spyOn(LightClient.prototype, 'send').mockImplementation(function (operation, given, signal) {
    return pass(operation, given, (input) => sendLightly.call(this, operation, input, signal));
  });
  const restore = () => {
    sdk.restore();
    light.mockRestore();
  };
  onTestFinished(restore);
  return Object.assign(calls, { restore });
}
