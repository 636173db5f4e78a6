import type postgres from "postgres";
import { STORED_TABLES } from "./backup/stored-tables.js";
import { schema } from "./schema.js";

/** Hosts such as Supabase and Neon run the requests of their own HTTP APIs as these. */
const OUTSIDERS = ["public", "anon", "anonymous", "authenticated"];

/**
 * Throws if a role can reach the store's rows though nobody may have meant it to: an outsider, by any grant or
 * membership, or, until a schema is chosen, whoever gets every new table in `public` by default privileges.
 */
export async function refuseIfExposed(sql: postgres.Sql): Promise<void> {
  const found = await sql<{ role: string; tables: string }[]>`
    select case role when 'public' then role else quote_ident(role) end as role,
           string_agg(pg_class.oid::regclass::text, ', ' order by relname) as tables
    from pg_class join pg_namespace on pg_namespace.oid = relnamespace,
         (select oid, rolname::text from pg_roles union all select 0, 'public') roles (id, role)
    where nspname = ${schema.schemaName} and relname in ${sql(STORED_TABLES)} and not relrowsecurity
      and id <> relowner and role <> current_user and has_schema_privilege(role, relnamespace, 'usage')
      and (has_any_column_privilege(role, pg_class.oid, 'select, insert, update')
           or has_table_privilege(role, pg_class.oid, 'delete, truncate'))
      and (role in ${sql(OUTSIDERS)} or ${!process.env.PAGEBOUND_SCHEMA} and exists (
        select from pg_default_acl, aclexplode(defaclacl) by_default
        where defaclobjtype = 'r' and defaclnamespace in (0, relnamespace) and by_default.grantee = id))
    group by role order by role`;
  if (found.length === 0) return;
  const roles = found.map(({ role }) => role).join(", ");
  const revokes = found.map(({ role, tables }) => `\n  revoke all on ${tables} from ${role};`).join("");
  const otherwise = found.some(({ role }) => OUTSIDERS.includes(role))
    ? "Or enable row-level security on them, or move the store to a schema of its own with PAGEBOUND_SCHEMA."
    : "They have them by default privileges. If you mean that, set PAGEBOUND_SCHEMA=public.";
  throw new Error(
    `The store's tables in the schema ${schema.schemaName} are open to ${roles}, with no token. As their owner, run:${revokes}\n${otherwise}`,
  );
}
