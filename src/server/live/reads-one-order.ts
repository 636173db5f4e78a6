import {
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type GraphQLResolveInfo,
  type OperationDefinitionNode,
} from "graphql";

/** The fields that lead from one order to others. */
const TO_OTHER_ORDERS = ["Customer.orders", "Product.orderLines"];

const known = new WeakMap<OperationDefinitionNode, boolean>();

/** Whether a subscription to an order selects nothing of any other order. */
export function readsOneOrder({ schema, operation, fragments }: GraphQLResolveInfo): boolean {
  if (!known.has(operation)) {
    const types = new TypeInfo(schema);
    known.set(operation, true);
    visit(
      { kind: Kind.DOCUMENT, definitions: [operation, ...Object.values(fragments)] },
      visitWithTypeInfo(types, {
        Field({ name }) {
          if (TO_OTHER_ORDERS.includes(`${types.getParentType()?.name}.${name.value}`))
            known.set(operation, false);
        },
      }),
    );
  }
  return known.get(operation) === true;
}
