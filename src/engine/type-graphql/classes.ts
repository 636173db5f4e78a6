import { Kind, type TypeNode } from "graphql";
import "reflect-metadata";
import {
  Arg,
  ArgsType,
  Field,
  Float,
  getMetadataStorage,
  ID,
  InputType,
  Int,
  ObjectType,
  registerEnumType,
} from "type-graphql";
import type { Model } from "../definition/model.js";
import { NODE } from "../graphql/connection-types.js";
import { DateTime, Decimal } from "../graphql/scalars.js";
import {
  classOf,
  descriptionsOf,
  sharedDescriptions,
  type FieldDescription,
  type TypeDescription,
} from "../graphql/type-descriptions.js";

/** What stands for each type in a decorator, by the type's name: a class, an enum's object or a scalar. */
type Registry = Map<string, object>;
type Class = new (...args: never[]) => object;

const shared: Registry = new Map(Object.entries({ String, Boolean, Int, Float, ID, DateTime, Decimal }));
const byModel = new WeakMap<Model, Registry>();

for (const type of sharedDescriptions) {
  shared.set(type.name, declare(type, shared, classOf(type.name)));
  yieldName(type);
}

/** Declares a connection's types to type-graphql, once. Its results must be instances of `Result`. */
export function classesOf(model: Model, Result?: Class): Registry {
  let registry = byModel.get(model);
  if (!registry) {
    byModel.set(model, (registry = new Map(shared)));
    for (const type of descriptionsOf(model))
      registry.set(
        type.name,
        declare(type, registry, type.name === `${model.name}Connection` ? Result : undefined, model),
      );
  }
  return registry;
}

function declare(type: TypeDescription, registry: Registry, Target: Class = class {}, model?: Model): object {
  const { kind, name, description, fields } = type;
  if (kind === "enum") {
    const values = Object.fromEntries(fields.map((member) => [member.name, member.value]));
    registerEnumType(values, { name, description });
    return values;
  }

  function typeOf(node: TypeNode): object {
    if (node.kind === Kind.NON_NULL_TYPE) return typeOf(node.type);
    if (node.kind === Kind.LIST_TYPE) return [typeOf(node.type)];
    const found = node.name.value === NODE ? model?.node?.() : registry.get(node.name.value);
    if (found) return found;
    throw new Error(`${name} needs the type ${node.name.value}. Give its class, and not its name.`);
  }

  const lazyTypeOf = (field: FieldDescription) => (): object => {
    const custom = field.customType?.() ?? { named: field.type };
    if ("filterOf" in custom)
      return classesOf(custom.filterOf).get(`${custom.filterOf.name}Filter`) ?? Object;
    return "own" in custom ? custom.own : typeOf(custom.named);
  };

  const prototype = Target.prototype as Record<string, unknown>;
  for (const field of fields) {
    const member = field.method ?? field.name;
    field.args.forEach((argument, index) =>
      Arg(argument.name, lazyTypeOf(argument), optionsOf(argument))(prototype, member, index),
    );
    const decorate = Field(lazyTypeOf(field), { ...optionsOf(field), name: field.name });
    if (field.method) decorate(prototype, member, { value: prototype[member] });
    else decorate(prototype, member);
  }
  if (kind === "object")
    ObjectType(name, { description, simpleResolvers: !name.endsWith("Connection") })(Target);
  else if (name === `${model?.name}Args`) ArgsType()(Target);
  else InputType(name, { description })(Target);
  return Target;
}

function optionsOf({ type, description, defaultValue }: FieldDescription): object {
  return { description, defaultValue, nullable: type.kind !== Kind.NON_NULL_TYPE };
}

/** If the application has a type of the same name by the time that it builds its schema, ours takes another. */
function yieldName({ kind, name }: TypeDescription): void {
  const { objectTypes, inputTypes, enums } = getMetadataStorage();
  const ours = { object: objectTypes, input: inputTypes, enum: enums }[kind].at(-1) ?? {};
  function isTaken(): boolean {
    const { objectTypes, inputTypes, interfaceTypes, enums, unions } = getMetadataStorage();
    const all: object[] = [...objectTypes, ...inputTypes, ...interfaceTypes, ...enums, ...unions];
    return all.some((type) => Object.getOwnPropertyDescriptor(type, "name")?.value === name);
  }
  Object.defineProperty(ours, "name", {
    enumerable: true,
    get: () => (isTaken() ? `Pagebound${name}` : name),
  });
}
