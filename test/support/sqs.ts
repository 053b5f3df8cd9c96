import { randomUUID } from 'node:crypto';

/** One SQS queue, as far as the functions use it. What is received stays hidden until `reveal`. */
export class FakeSqs {
  readonly messages: { body: string; receipt?: string }[] = [];

  answer(operation: string, input): { status: number; body: string } {
    const refusal = (type: string) => ({ status: 400, body: JSON.stringify({ __type: `com.amazonaws.sqs#${type}` }) });
    const result = (fields: object) => ({ status: 200, body: JSON.stringify(fields) });
    if (operation === 'SendMessage') {
      if (/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(input.MessageBody)) {
        return refusal('InvalidMessageContents');
      }
      this.messages.push({ body: input.MessageBody });
      return result({ MessageId: randomUUID() });
    }
    if (operation === 'ReceiveMessage') {
      if (input.MaxNumberOfMessages > 10) return refusal('InvalidParameterValue');
      const shown = this.messages.filter(({ receipt }) => !receipt).slice(0, input.MaxNumberOfMessages ?? 1);
      for (const message of shown) message.receipt = randomUUID();
      const Messages = shown.map(({ body, receipt }) => ({ Body: body, ReceiptHandle: receipt }));
      return result(Messages.length > 0 ? { Messages } : {});
    }
    if (operation !== 'DeleteMessageBatch') return refusal('UnsupportedOperation');
    if (input.Entries.length === 0) return refusal('EmptyBatchRequest');
    if (input.Entries.length > 10) return refusal('TooManyEntriesInBatchRequest');
    const receipts = new Set(input.Entries.map(({ ReceiptHandle }) => ReceiptHandle));
    this.messages.splice(0, Infinity, ...this.messages.filter(({ receipt }) => !receipts.has(receipt)));
    return result({ Successful: input.Entries.map(({ Id }) => ({ Id })), Failed: [] });
  }

  /** As if the visibility timeout had passed. */
  reveal(): void {
    for (const message of this.messages) message.receipt = undefined;
  }
}
