import type {
  FieldKind,
  FieldOptionsFromKind,
  FieldRef,
  InferredFieldOptionKeys,
  OutputShape,
  OutputType,
  SchemaTypes,
} from "@pothos/core";
import type { GraphQLResolveInfo } from "graphql";
import type { Connection } from "../connection/connection.js";
import { TableConnection } from "../connection/table-connection.js";
import type { ConnectionContext, ParentColumns } from "../definition/definition.js";
import { parentOptionsOf, type FieldOptions } from "../graphql/connection-fields.js";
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
type OtherOptions<Types extends SchemaTypes, Shape, Kind extends FieldKind> = Omit<
  FieldOptionsFromKind<
    Types,
    Shape,
    OutputType<Types>,
    boolean,
    Record<never, never>,
    Kind,
    unknown,
    unknown
  >,
  "type" | "args" | InferredFieldOptionKeys
>;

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
>(
  t: PothosSchemaTypes.RootFieldBuilder<Types, Shape, Kind>,
  connection: Connection<Row, Node, Context, Parent, Sort, Filter, Through, Sum> &
    NoInfer<
      Types["Context"] extends Context ? unknown : "The builder's Context lacks what this connection needs"
    >,
  options: {
    readonly type: Type &
      NoInfer<
        Node extends OutputShape<Types, Type> ? unknown : "The connection's nodes lack what this type needs"
      >;
  } & NoInfer<Under<Shape, Row, Parent, Through> & OtherOptions<Types, Shape, Kind>>,
): FieldRef<Types, ConnectionResult<Node, Sum>, Kind> {
  // The signature above has checked the types. From here on, as in the rest of the engine, there are only names.
  const fields = t as unknown as AnyFields;
  const { type, under, through, ...others } = options as FieldOptions & { type: unknown };
  const model = TableConnection.modelOf(connection);
  if (!type)
    throw new Error(`Connection ${model.name}: connectionField needs the nodes' Pothos type as \`type\`.`);
  // A wrong column or join table is reported when the schema is built, and not at the first request.
  model.parentColumns(parentOptionsOf({ under, through }, undefined));
  const types = BuilderTypes.of(fields.builder);
  types.add(model, type);
  const field = fields.field({
    nullable: false,
    ...others,
    type: types.named(`${model.name}Connection`) as never,
    args: types.argumentsOf(model, fields),
    resolve: (source: unknown, args: object, context: object, info: GraphQLResolveInfo) =>
      (connection as unknown as TableConnection).resolve(context as ConnectionContext, args, {
        ...parentOptionsOf({ under, through }, source),
        info,
      }) as never,
  });
  return field as never;
}
