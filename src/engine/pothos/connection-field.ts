import type {
  FieldKind,
  FieldOptionsFromKind,
  FieldRef,
  InferredFieldOptionKeys,
  InputFieldMap,
  InputShapeFromFields,
  InputType,
  ObjectRef,
  OutputShape,
  OutputType,
  SchemaTypes,
} from "@pothos/core";
import type { SQL } from "drizzle-orm";
import type { GraphQLResolveInfo } from "graphql";
import type { Connection } from "../connection/connection.js";
import { TableConnection } from "../connection/table-connection.js";
import type { ConnectionContext, ParentColumns } from "../definition/definition.js";
import { resolveOptionsOf, type FieldOptions } from "../graphql/connection-fields.js";
import type { ConnectionResult } from "../load/list-result.js";
import { BuilderTypes, type AnyFields } from "./builder-types.js";

/** Whose rows the field lists. `under: true` is offered only where the field's parent has the columns for it. */
type Under<Shape, Row, Parent, Through> =
  | {
      readonly under?:
        | (Shape extends Parent ? true : never)
        | ParentColumns<keyof Row & string>
        | Partial<Record<keyof Row, keyof Shape>>;
      readonly through?: undefined;
    }
  | { readonly under?: undefined; readonly through: Through };

/** What Pothos and its plugins take for any field, such as `description` and `authScopes`. */
type OtherOptions<
  Types extends SchemaTypes,
  Shape,
  Kind extends FieldKind,
  Args extends InputFieldMap,
> = Omit<
  FieldOptionsFromKind<Types, Shape, OutputType<Types>, boolean, Args, Kind, unknown, unknown>,
  "type" | "args" | InferredFieldOptionKeys
>;

/** The Pothos types that a connection's own are made of. */
interface OwnTypes<Types extends SchemaTypes, Type extends OutputType<Types>, Node, Filter> {
  /** The nodes' type. */
  readonly type: Type &
    NoInfer<
      Node extends OutputShape<Types, Type> ? unknown : "The connection's nodes lack what this type needs"
    >;
  /** Your own enum for a filter, in place of a new one. Its values must be the column's. */
  readonly enums?: NoInfer<{ readonly [Name in keyof Filter]?: InputType<Types> }>;
}

/** The type of a connection's fields, to which you can add fields of your own. */
export function connectionType<
  Types extends SchemaTypes,
  Type extends OutputType<Types>,
  Node,
  Filter,
  Sum extends string,
>(
  builder: PothosSchemaTypes.SchemaBuilder<Types>,
  connection: {
    resolve(context: never): ConnectionResult<Node, Sum>;
    readonly $inferArgs: { readonly filter?: Filter | null };
  },
  { type, enums = {} }: OwnTypes<Types, Type, Node, Filter>,
): ObjectRef<Types, ConnectionResult<Node, Sum>> {
  const model = TableConnection.modelOf(connection);
  if (!type) throw new Error(`Connection ${model.name}: give the nodes' Pothos type as \`type\`.`);
  const types = BuilderTypes.of(builder as never);
  types.add(model, type);
  types.useEnums(model, enums);
  return types.named(`${model.name}Connection`) as never;
}

/** Makes a Pothos field that lists a connection's rows as `type`, with its arguments, sorts and filters. */
export function connectionField<
  Types extends SchemaTypes,
  Shape,
  Kind extends FieldKind,
  Type extends OutputType<Types>,
  Row,
  Node,
  Context,
  Parent,
  Sort extends string,
  Filter,
  Through,
  Sum extends string,
  Args extends InputFieldMap = Record<never, never>,
>(
  t: PothosSchemaTypes.RootFieldBuilder<Types, Shape, Kind>,
  connection: Connection<Row, Node, Context, Parent, Sort, Filter, Through, Sum> &
    NoInfer<
      Types["Context"] extends Context ? unknown : "The builder's Context lacks what this connection needs"
    >,
  options: OwnTypes<Types, Type, Node, Filter> & {
    /** Arguments of your own, beside the connection's. */
    readonly args?: Args;
    /** A condition of your own. */
    readonly where?: NoInfer<
      (parent: Shape, args: InputShapeFromFields<Args>, context: Types["Context"]) => SQL | undefined
    >;
  } & NoInfer<Under<Shape, Row, Parent, Through> & OtherOptions<Types, Shape, Kind, Args>>,
): FieldRef<Types, ConnectionResult<Node, Sum>, Kind> {
  // The signature above has checked the types. From here on, as in the rest of the engine, there are only names.
  const fields = t as unknown as AnyFields;
  const {
    type,
    enums,
    under,
    through,
    args: ownArguments,
    where,
    ...others
  } = options as unknown as LooseOptions;
  const model = TableConnection.modelOf(connection);
  // A wrong column or join table is reported when the schema is built, and not at the first request.
  model.parentColumns(resolveOptionsOf({ under, through }, undefined));
  const ownType = connectionType(fields.builder, connection, { type, enums });
  const ourArguments = BuilderTypes.of(fields.builder).argumentsOf(model, fields);
  const taken = Object.keys(ownArguments ?? {}).find((name) => name in ourArguments);
  if (taken)
    throw new Error(
      `Connection ${model.name}: the field has an argument ${taken} already. Give yours another name.`,
    );
  const field = fields.field({
    nullable: false,
    ...others,
    type: ownType as never,
    args: { ...ourArguments, ...ownArguments },
    resolve(source: unknown, given: object, context: object, info: GraphQLResolveInfo) {
      // An argument of the user's own means nothing to the engine, even if it is named like `offset`.
      const args = ownArguments
        ? Object.fromEntries(Object.entries(given).filter(([name]) => name in ourArguments))
        : given;
      const within = resolveOptionsOf({ under, through }, source, info, where?.(source, given, context));
      return (connection as unknown as TableConnection).resolve(
        context as ConnectionContext,
        args,
        within,
      ) as never;
    },
  });
  return field as never;
}

interface LooseOptions extends FieldOptions {
  readonly type: never;
  readonly enums?: never;
  readonly args?: InputFieldMap;
  readonly where?: (parent: unknown, args: object, context: object) => SQL | undefined;
}
