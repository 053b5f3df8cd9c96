import { CfnOutput, Stack } from 'aws-cdk-lib';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { TABLE_IDS } from '../../functions/shared/store/tables.js';
import type { Domain } from './domain.js';
import type { TablesById } from './tables.js';

export interface Outputs {
  readonly baseUrl: string;
  readonly gatewayUrl: string;
  readonly keyIds: Record<string, string>;
  readonly domains: readonly Domain[];
  readonly tables: TablesById;
  readonly queue: IQueue;
  readonly deadLetters: IQueue;
}

/** What `cdk deploy` prints. A key's value is never among it. */
export function addOutputs(scope: Construct, outputs: Outputs): void {
  const { baseUrl, gatewayUrl, keyIds, domains, tables, queue, deadLetters } = outputs;
  const add = (words: string, value: string, description: string): void => {
    // An output's name has only letters and digits, so `a-b` and `a_b` need telling apart.
    const name = pascalCase(words);
    let id = name;
    for (let count = 2; scope.node.tryFindChild(id); count++) id = `${name}${count}`;
    new CfnOutput(scope, id, { value, description });
  };

  add('base url', baseUrl, 'Where the service answers');
  add('console url', `${baseUrl}/handle/console`, 'The web console');
  if (domains.length > 0) add('gateway url', gatewayUrl, 'Answers even before DNS is set up');
  for (const [name, id] of Object.entries(keyIds)) {
    const options = `--include-value --query value --output text --region ${Stack.of(scope).region}`;
    add(`read key ${name}`, `aws apigateway get-api-key --api-key ${id} ${options}`, `Prints the key ${name}`);
  }
  for (const { name, cnameTarget } of domains) {
    if (cnameTarget) add(`cname target ${name}`, cnameTarget, `Point a CNAME record for ${name} at this`);
  }
  for (const table of TABLE_IDS) add(`${table} table name`, tables[table].tableName, 'Kept when the stack is removed');
  add('visits queue url', queue.queueUrl, 'Visits that their table refused, until they are counted');
  add('dead letter queue url', deadLetters.queueUrl, 'Background work that failed');
}

function pascalCase(words: string): string {
  return words
    .split(/[^A-Za-z0-9]+/)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join('');
}
