import type { FieldRef, InputFieldMap, SchemaTypes } from "@pothos/core";
import { Kind, specifiedScalarTypes, type TypeNode } from "graphql";
import type { Model } from "../definition/model.js";
import { NODE, stemOf } from "../graphql/connection-types.js";
import { DateTime, Decimal } from "../graphql/scalars.js";
import { byName } from "../graphql/schema-types.js";
import {
  descriptionsOf,
  sharedDescriptions,
  type FieldDescription,
  type TypeDescription,
} from "../graphql/type-descriptions.js";
import type { PageInfo } from "../load/list-result.js";

export type AnyFields = PothosSchemaTypes.RootFieldBuilder<SchemaTypes, unknown, "Object">;
/** `pageInfoRef` comes with the Relay plugin. */
type Builder = PothosSchemaTypes.SchemaBuilder<SchemaTypes> & { pageInfoRef?(): object };
type Methods = Record<string, (argument: unknown) => unknown>;

/** A type as Pothos takes it: a reference or a name, in an array for a list. */
interface Wrapped {
  readonly type: never;
  readonly nonNull: boolean;
  /** Set for a list. */
  readonly itemsNonNull?: boolean;
}

const byBuilder = new WeakMap<Builder, BuilderTypes>();

/**
 * Makes the engine's types for one Pothos builder, each once and only when it is used. Pothos asks for
 * fields when it builds the schema, so all of the application's own types are known by then.
 */
export class BuilderTypes {
  readonly #known = new Map<string, unknown>(specifiedScalarTypes.map(({ name }) => [name, name]));
  readonly #described = new Map<string, [TypeDescription, Model?]>(
    sharedDescriptions.map((type) => [type.name, [type]]),
  );
  readonly #nodes = new Map<Model, unknown>();

  private constructor(private readonly builder: Builder) {}

  static of(builder: Builder): BuilderTypes {
    const types = byBuilder.get(builder) ?? new BuilderTypes(builder);
    byBuilder.set(builder, types);
    return types;
  }

  add(model: Model, node?: unknown): void {
    const [, owner = model] = this.#described.get(`${model.name}Args`) ?? [];
    if (owner !== model || (node && (this.#nodes.get(model) ?? node) !== node))
      throw new Error(
        `Connection ${model.name}: that name already stands for another connection or node type. Give this one its own.`,
      );
    if (node) this.#nodes.set(model, node);
    if (this.#described.has(`${model.name}Args`)) return;
    for (const type of descriptionsOf(model)) this.#described.set(type.name, [type, model]);
  }

  /** Puts the application's own enums in the place of those that would be made for these filters. */
  useEnums(model: Model, enums: Readonly<Record<string, unknown>>): void {
    for (const [field, own] of Object.entries(enums)) {
      const name = `${stemOf(model, field)}Value`;
      if (!this.#described.has(name))
        throw new Error(
          `Connection ${model.name}: enums.${field} is no filter on a column with declared values.`,
        );
      if ((this.#known.get(name) ?? own) !== own)
        throw new Error(
          `Connection ${model.name}: the filter ${field} already has another enum. Give enums to connectionType, before any field.`,
        );
      this.#known.set(name, own);
    }
  }

  named(name: string): unknown {
    if (!this.#known.has(name)) this.#make(name);
    return this.#known.get(name);
  }

  argumentsOf({ name }: Model, t: AnyFields): InputFieldMap {
    return this.#inputs(this.#described.get(`${name}Args`)?.[0].fields ?? [], t.arg);
  }

  /** A reference is known before its fields are made, as a filter's fields refer to the filter. */
  #make(ours: string): void {
    const { builder } = this;
    const isTaken = builder.configStore.hasConfig(ours);
    const scalar = [DateTime, Decimal].find(({ name }) => name === ours);
    const [type, model] = this.#described.get(ours) ?? [];
    // The application's own scalar, or the Relay plugin's PageInfo, takes the place of ours. Any other of ours makes way.
    if (ours === "PageInfo" && builder.pageInfoRef) return void this.#known.set(ours, builder.pageInfoRef());
    if (scalar && !isTaken) return void this.#known.set(ours, builder.addScalarType(ours as never, scalar));
    if (!type) return void this.#known.set(ours, ours);

    const name = isTaken ? `Pagebound${ours}` : ours;
    const { kind, description, fields } = type;
    if (kind === "enum") {
      const values = byName(fields, ({ value }) => ({ value: String(value) }));
      this.#known.set(ours, builder.enumType(name, { description, values }));
    } else if (kind === "input") {
      const ref = builder.inputRef<object>(name);
      this.#known.set(ours, ref);
      ref.implement({
        description,
        fields: (t) => this.#inputs(fields, (options) => t.field(options)),
      });
    } else {
      const ref = builder.objectRef<Methods>(name);
      this.#known.set(ours, ref);
      ref.implement({
        description,
        fields: (t) => byName(fields, (field) => this.#output(field, t, model)),
      });
    }
  }

  #output(field: FieldDescription, t: AnyFields, model?: Model): FieldRef<SchemaTypes> {
    const { name, description, args, method } = field;
    const { type, nonNull, itemsNonNull } = this.#typeOf(field.type, model);
    const read = (source: Methods, given: Record<string, unknown>): unknown =>
      method ? source[method]?.(given[args[0]?.name ?? ""]) : source[name];
    const isRelays = name === "pageInfo" && this.builder.pageInfoRef !== undefined;
    return t.field({
      type,
      description,
      nullable: (itemsNonNull === undefined ? !nonNull : { list: !nonNull, items: !itemsNonNull }) as never,
      args: this.#inputs(args, t.arg),
      resolve: (isRelays
        ? async (source: Methods) => withGetters((await read(source, {})) as PageInfo)
        : read) as never,
    });
  }

  #inputs(fields: readonly FieldDescription[], make: (options: never) => unknown): InputFieldMap {
    return byName(fields, (field) => {
      const { description, defaultValue } = field;
      const { type, nonNull, itemsNonNull } = this.#inputType(field);
      const required = itemsNonNull === undefined ? nonNull : { list: nonNull, items: itemsNonNull };
      return make({ type, required, description, defaultValue } as never) as never;
    });
  }

  #inputType({ type, customType }: FieldDescription): Wrapped {
    const custom = customType?.() ?? { named: type };
    if ("own" in custom) return { type: custom.own as never, nonNull: false };
    if ("named" in custom) return this.#typeOf(custom.named);
    this.add(custom.filterOf);
    return { type: this.named(`${custom.filterOf.name}Filter`) as never, nonNull: false };
  }

  #typeOf(node: TypeNode, model?: Model): Wrapped {
    if (node.kind === Kind.NON_NULL_TYPE) return { ...this.#typeOf(node.type, model), nonNull: true };
    if (node.kind === Kind.LIST_TYPE) {
      const items = this.#typeOf(node.type, model);
      return { type: [items.type] as never, nonNull: false, itemsNonNull: items.nonNull };
    }
    const { value: name } = node.name;
    return {
      type: (model && name === NODE ? this.#nodes.get(model) : this.named(name)) as never,
      nonNull: false,
    };
  }
}

/** The Relay plugin's PageInfo reads properties. As getters, the flags still cost nothing unless they are selected. */
function withGetters(info: PageInfo): object {
  return {
    startCursor: info.startCursor,
    endCursor: info.endCursor,
    get hasNextPage() {
      return info.hasNextPage();
    },
    get hasPreviousPage() {
      return info.hasPreviousPage();
    },
  };
}
