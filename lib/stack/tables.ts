import { RemovalPolicy } from 'aws-cdk-lib';
import {
  type Attribute,
  AttributeType,
  BillingMode,
  ProjectionType,
  StreamViewType,
  Table,
} from 'aws-cdk-lib/aws-dynamodb';
import { Construct } from 'constructs';
import { TABLE_IDS, TABLES, type TableDeclaration, type TableId } from '../../functions/shared/store/tables.js';

export type TablesById = Readonly<Record<TableId, Table>>;

/** The declared tables, which outlive the stack. */
export class Tables extends Construct {
  readonly byId: TablesById;

  constructor(scope: Construct, id: string) {
    super(scope, id);
    this.byId = Object.fromEntries(TABLE_IDS.map((table) => [table, this.addTable(TABLES[table])])) as TablesById;
  }

  private addTable({ logicalId, partitionKey, sortKey, indexes, stream, expiry }: TableDeclaration): Table {
    const table = new Table(this, logicalId, {
      partitionKey: stringKey(partitionKey),
      sortKey: sortKey ? stringKey(sortKey) : undefined,
      billingMode: BillingMode.PAY_PER_REQUEST,
      stream: stream && StreamViewType.KEYS_ONLY,
      timeToLiveAttribute: expiry,
      pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
      deletionProtection: true,
      removalPolicy: RemovalPolicy.RETAIN,
    });
    for (const index of indexes) {
      table.addGlobalSecondaryIndex({
        indexName: index.name,
        partitionKey: stringKey(index.partitionKey),
        sortKey: stringKey(index.sortKey),
        ...(index.include.length > 0
          ? { projectionType: ProjectionType.INCLUDE, nonKeyAttributes: [...index.include] }
          : { projectionType: ProjectionType.KEYS_ONLY }),
      });
    }
    return table;
  }
}

function stringKey(name: string): Attribute {
  return { name, type: AttributeType.STRING };
}
