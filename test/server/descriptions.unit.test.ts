import { expect, it } from "@jest/globals";
import { isInputObjectType, isInterfaceType, isObjectType, type GraphQLNamedType } from "graphql";
import { schema } from "../../src/server/graphql/schema.js";

function partsOf(type: GraphQLNamedType) {
  const hasFields = isObjectType(type) || isInterfaceType(type) || isInputObjectType(type);
  return [
    { ...type, place: type.name },
    ...Object.values(hasFields ? type.getFields() : {}).flatMap((field) => [
      { ...field, place: `${type.name}.${field.name}` },
      ...(field.args ?? []).map((arg: { name: string }) => ({
        ...arg,
        place: `${type.name}.${field.name}(${arg.name})`,
      })),
    ]),
  ];
}

it("describes every type, field and argument", () => {
  const types = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith("__"));
  const parts = types.flatMap(partsOf);

  expect(parts.map(({ place }) => place)).toEqual(
    expect.arrayContaining(["Decimal", "Node.id", "OrderFilter.hasLine", "Pagination.window(size)"]),
  );
  expect(parts.filter(({ description }) => !description?.trim()).map(({ place }) => place)).toEqual([]);
});
