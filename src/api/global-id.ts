/** Clients keep ids, so these names, the keys' order and the encoding are permanent. */
const KEYS = {
  Customer: ["customerId"],
  Product: ["productId"],
  Order: ["orderId"],
  OrderLine: ["orderId", "lineNumber"],
  OrderLineDetail: ["orderId", "lineNumber", "position"],
} as const;

export type NodeType = keyof typeof KEYS;

export type NodeKey<Type extends NodeType> = {
  readonly [Part in (typeof KEYS)[Type][number]]: Part extends `${string}Id` ? bigint : number;
};

export function globalId(type: NodeType, ...key: (bigint | number)[]): string {
  let text: string = type;
  for (const part of key) text += `:${part}`;
  // This takes half as long as a Buffer does. Letters and digits never give + or /, so without its padding it is base64url.
  return btoa(text).slice(0, Math.ceil((4 * text.length) / 3));
}

/** Undefined for anything but an id of that type. */
export function keyInId<Type extends NodeType>(type: Type, id: string): NodeKey<Type> | undefined {
  const [, ...parts] = Buffer.from(id, "base64url").toString("latin1").split(":");
  if (parts.length !== KEYS[type].length || !parts.every((part) => /^-?\d{1,19}$/.test(part)))
    return undefined;
  const entries = KEYS[type].map((name, index) => {
    const value = BigInt(parts[index] ?? 0);
    return [name, name.endsWith("Id") ? BigInt.asIntN(64, value) : Number(BigInt.asIntN(32, value))] as const;
  });
  // Encoding it again rules out another type, a number out of range and a second spelling.
  const exact = globalId(type, ...entries.map(([, value]) => value)) === id;
  return exact ? (Object.fromEntries(entries) as NodeKey<Type>) : undefined;
}
