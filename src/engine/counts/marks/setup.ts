// The statements that make, recount and remove a connection's marks. The work is done by the functions in sql/.
import { createHash } from "node:crypto";
import { literal } from "../../sql/statement.js";
import { FUNCTIONS } from "./generated/functions.js";
import { columnsRead, labelsOf, sourcesOf, SPACING, type Layout } from "./layout.js";

export interface SetupOptions {
  /** The SQL of earlier migrations. The shared functions that they have already made are left out. */
  readonly after?: string;
}

const FUNCTION = /^create or replace function (\w+)\(.*?\$\$.*?\$\$;$/gms;

/** One statement, so that every driver can send it and it takes effect whole. */
export function setupSql(layout: Layout, { after = "" }: SetupOptions = {}, spacing = SPACING): string {
  const functions = functionsIn(Object.values(FUNCTIONS).join("\n"));
  const earlier = functionsIn(after);
  const changed = [...functions].flatMap(([name, text]) =>
    earlier.get(name) === text ? [] : [FUNCTIONS[name]],
  );
  const version = createHash("sha256")
    .update([...functions.values()].join())
    .digest("hex")
    .slice(0, 8);
  const install = `if obj_description(${ourFunction("pagebound_marks_set_up")}, 'pg_proc') is distinct from '${version}' then

${changed.join("\n\n")}

    perform pagebound_marks_grant();
    comment on function pagebound_marks_set_up is '${version}';
  end if;
  `;
  const definition = JSON.stringify(definitionOf(layout, version, spacing), null, 2)
    // A list of names fits on one line.
    .replace(/\[\n\s*("[^[\]{}]*")\n\s*\]/g, (_, items: string) => `[${items.replace(/\n\s*/g, " ")}]`)
    .replaceAll("\n", "\n  ");
  return inSchemaOf(
    layout,
    `${changed.length > 0 ? install : ""}perform pagebound_marks_set_up(${literal(layout.table)}, $json$${definition}$json$);`,
  );
}

export function recountSql(layout: Layout): string {
  return inSchemaOf(layout, `perform pagebound_marks_recount('${layout.name}');`);
}

/** The shared functions go with the last marks in their schema. */
export function removalSql(layout: Layout): string {
  const inSchema = "from pg_proc where pronamespace = quote_ident(current_schema())::regnamespace";
  return inSchemaOf(
    layout,
    `if ${ourFunction("pagebound_marks_drop")} is null then

${FUNCTIONS.pagebound_marks_drop}

  end if;
  perform pagebound_marks_drop(to_regclass(${literal(layout.table)}), '${layout.name}');
  if not exists (select ${inSchema} and proname ~ '^pagebound_.*_v2_definition$') then
    execute coalesce((
      select 'drop function ' || string_agg(oid::regprocedure::text, ', ') ${inSchema}
      and proname ~ '^pagebound_marks_[a-z_]+$' and pg_has_role(proowner, 'usage')), '');
  end if;`,
  );
}

/** As `pagebound_marks_set_up` takes it. */
function definitionOf(layout: Layout, version: string, spacing: number): object {
  const sources = layout.lists.flatMap((list) => list.sorts.flatMap((sort) => sourcesOf(list, sort)));
  const columns = columnsRead(sources);
  const expressions = sources.filter(({ label }) => !(label in columns));
  return {
    name: layout.name,
    version,
    spacing,
    columns,
    expressions: Object.fromEntries(expressions.map(({ label, sql }) => [label, sql])),
    lists: layout.lists.map((list) => ({
      name: list.name,
      per: labelsOf(list.per),
      texts: labelsOf(list.per.filter(({ column }) => column.type.filter === "String")),
      where: list.where?.label,
      visibleByGroup: list.visibleByGroup,
      stored: [...new Set(list.sorts.flatMap((sort) => labelsOf(sort.columns)))],
      sorts: list.sorts.map((sort) => ({
        name: sort.name,
        columns: labelsOf(sort.columns),
        indexed: sort.indexed,
      })),
    })),
  };
}

/** Runs PL/pgSQL with the table's schema first on the path, which the trigger function then keeps. */
function inSchemaOf({ table, schema }: Layout, body: string): string {
  return `do $marks$
declare
  path text := current_setting('search_path');
begin
  -- Unless they are named last, a writer's temporary tables would come first on the path.
  perform set_config('search_path', concat_ws(', ',
    coalesce((select relnamespace::regnamespace::text from pg_class where oid = to_regclass(${literal(table)})), ${schema ? literal(schema) : "null"}),
    (select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);
  ${body}
  perform set_config('search_path', path, true);
end $marks$;
`;
}

function ourFunction(name: string): string {
  return `to_regproc(format('%I.${name}', current_schema()))`;
}

/** The last text of each function in some SQL, less its comments and its layout, so that a change to those makes no migration. */
function functionsIn(sql: string): Map<string, string> {
  const found = sql.replaceAll("\r\n", "\n").matchAll(FUNCTION);
  return new Map(
    [...found].map(([text, name = ""]) => [name, text.replace(/^ *--.*$/gm, "").replace(/\s+/g, " ")]),
  );
}
