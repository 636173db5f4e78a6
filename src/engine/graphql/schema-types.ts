import {
  GraphQLEnumType,
  GraphQLInputObjectType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  Kind,
  specifiedScalarTypes,
  type GraphQLArgumentConfig,
  type GraphQLFieldConfig,
  type GraphQLInputType,
  type GraphQLNamedType,
  type GraphQLOutputType,
  type GraphQLType,
  type TypeNode,
} from "graphql";
import type { Model } from "../definition/model.js";
import { NODE } from "./connection-types.js";
import { DateTime, Decimal } from "./scalars.js";
import {
  descriptionsOf,
  sharedDescriptions,
  type FieldDescription,
  type TypeDescription,
} from "./type-descriptions.js";

type Methods = Record<string, (argument: unknown) => unknown>;

/** Makes the engine's types for one graphql-js schema, each once and only when it is used. */
export class SchemaTypes {
  /** Those that were made here. */
  readonly made: GraphQLNamedType[] = [];
  readonly #known = new Map<string, GraphQLNamedType>();
  readonly #described = new Map<string, [TypeDescription, Model?]>();
  readonly #nodes = new Map<Model, GraphQLOutputType>();

  /** `own` are the schema's own types, which take the place of ours of the same name. */
  constructor(own: readonly GraphQLNamedType[]) {
    for (const type of [...specifiedScalarTypes, ...own]) this.#known.set(type.name, type);
    for (const type of sharedDescriptions) this.#described.set(type.name, [type]);
  }

  add(model: Model, node?: GraphQLOutputType): void {
    if (node) this.#nodes.set(model, node);
    if (this.#described.get(`${model.name}Args`)?.[1] === model) return;
    for (const type of descriptionsOf(model)) this.#described.set(type.name, [type, model]);
  }

  named(name: string): GraphQLNamedType {
    let type = this.#known.get(name);
    if (!type) {
      type = [DateTime, Decimal].find((scalar) => scalar.name === name) ?? this.#make(name);
      this.#known.set(name, type);
      this.made.push(type);
    }
    return type;
  }

  argumentsOf({ name }: Model): Record<string, GraphQLArgumentConfig> {
    return this.#inputs(this.#described.get(`${name}Args`)?.[0].fields ?? []);
  }

  #make(name: string): GraphQLNamedType {
    const [type, model] = this.#described.get(name) ?? [];
    if (!type) throw new Error(`A connection needs the type ${name}, which the schema does not have.`);
    const { kind, description, fields } = type;
    if (kind === "enum")
      return new GraphQLEnumType({ name, description, values: byName(fields, ({ value }) => ({ value })) });
    if (kind === "input")
      return new GraphQLInputObjectType({ name, description, fields: () => this.#inputs(fields) });
    const outputs = (): Record<string, GraphQLFieldConfig<Methods, unknown>> =>
      byName(fields, (field) => this.#output(field, model));
    return new GraphQLObjectType({ name, description, fields: outputs });
  }

  #output(
    field: FieldDescription,
    model?: Model,
  ): GraphQLFieldConfig<Methods, unknown, Record<string, unknown>> {
    const { description, args, method } = field;
    return {
      description,
      type: this.#typeOf(field.type, model) as GraphQLOutputType,
      args: this.#inputs(args),
      resolve: method ? (value, given) => value[method]?.(given[args[0]?.name ?? ""]) : undefined,
    };
  }

  #inputs(fields: readonly FieldDescription[]): Record<string, GraphQLArgumentConfig> {
    return byName(fields, (field) => ({
      description: field.description,
      defaultValue: field.defaultValue,
      type: this.#inputType(field) as GraphQLInputType,
    }));
  }

  #inputType({ type, customType }: FieldDescription): object {
    const custom = customType?.() ?? { named: type };
    if ("own" in custom) return custom.own;
    if ("named" in custom) return this.#typeOf(custom.named);
    this.add(custom.filterOf);
    return this.named(`${custom.filterOf.name}Filter`);
  }

  #typeOf(node: TypeNode, model?: Model): GraphQLType {
    if (node.kind === Kind.NON_NULL_TYPE) return new GraphQLNonNull(this.#typeOf(node.type, model));
    if (node.kind === Kind.LIST_TYPE) return new GraphQLList(this.#typeOf(node.type, model));
    if (!model || node.name.value !== NODE) return this.named(node.name.value);
    return this.#nodes.get(model) ?? this.named(model.name);
  }
}

export function byName<Config>(
  fields: readonly FieldDescription[],
  config: (field: FieldDescription) => Config,
): Record<string, Config> {
  return Object.fromEntries(fields.map((field) => [field.name, config(field)]));
}
