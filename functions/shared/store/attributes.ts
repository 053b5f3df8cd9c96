/** Plain values to and from DynamoDB's JSON, as the SDK's document client converts them. */

export type Fields = Record<string, unknown>;

export function mapValues(fields: object, convert: (value: unknown, name: string) => unknown): Fields {
  const converted: Fields = {};
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    const field = convert(value, name);
    // Assigning to this name would set the prototype instead.
    if (name === '__proto__') {
      Object.defineProperty(converted, name, { value: field, enumerable: true, writable: true, configurable: true });
    } else converted[name] = field;
  }
  return converted;
}

function toAttribute(value: unknown): Fields {
  if (typeof value === 'string') return { S: value };
  if (typeof value === 'boolean') return { BOOL: value };
  if (typeof value === 'bigint' || (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER)) {
    return { N: String(value) };
  }
  if (value === null) return { NULL: true };
  if (value instanceof Uint8Array) return { B: Buffer.from(value).toString('base64') };
  if (Array.isArray(value)) return { L: value.filter((entry) => entry !== undefined).map(toAttribute) };
  if (value instanceof Map) return { M: marshall(Object.fromEntries(value)) };
  if (value instanceof Set) {
    const members = [...value].map(toAttribute);
    const type = ['S', 'N', 'B'].find((type) => members.length > 0 && members.every((member) => type in member));
    if (type) return { [`${type}S`]: members.map((member) => member[type]) };
  } else if (typeof value === 'object' && [null, Object.prototype].includes(Object.getPrototypeOf(value))) {
    return { M: marshall(value) };
  }
  throw new Error(`DynamoDB cannot store ${String(value)}.`);
}

function fromAttribute(attribute: unknown): unknown {
  const [type, value] = Object.entries(attribute as Fields)[0] ?? [];
  switch (type) {
    case 'S':
    case 'BOOL':
      return value;
    case 'N':
      return Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER ? BigInt(value as string) : Number(value);
    case 'NULL':
      return null;
    case 'B':
      return new Uint8Array(Buffer.from(value as string, 'base64'));
    case 'L':
      return (value as unknown[]).map(fromAttribute);
    case 'M':
      return unmarshall(value as Fields);
    case 'SS':
    case 'NS':
    case 'BS':
      return new Set((value as unknown[]).map((member) => fromAttribute({ [type.charAt(0)]: member })));
    default:
      throw new Error(`DynamoDB answered with an attribute of the unknown type ${type}.`);
  }
}

export function marshall(item: object): Fields {
  return mapValues(item, toAttribute);
}

export function unmarshall(item: object): Fields {
  return mapValues(item, fromAttribute);
}
