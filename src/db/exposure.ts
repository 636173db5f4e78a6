import type postgres from "postgres";
import { STORED_TABLES } from "./backup/stored-tables.js";
import { schema } from "./schema.js";

/** Hosts such as Supabase and Neon run the requests of their own HTTP APIs as these. */
const OUTSIDERS = ["public", "anon", "anonymous", "authenticated"];

/**
 * Names the roles that can reach the store's rows though nobody may have meant them to: outsiders, and, until a
 * schema is chosen, whoever gets every new table in `public` by default privileges.
 */
export async function exposureWarning(sql: postgres.Sql): Promise<string | undefined> {
  const found = await sql<{ role: string }[]>`
    select distinct role
    from pg_class join pg_namespace on pg_namespace.oid = relnamespace, aclexplode(relacl) given,
         coalesce((select rolname::text from pg_roles where oid = given.grantee), 'public') role
    where nspname = ${schema.schemaName} and relname in ${sql(STORED_TABLES)} and not relrowsecurity
      and given.grantee <> relowner and role <> current_user and has_schema_privilege(role, relnamespace, 'usage')
      and (role in ${sql(OUTSIDERS)} or ${!process.env.PAGEBOUND_SCHEMA} and exists (
        select from pg_default_acl, aclexplode(defaclacl) by_default
        where defaclobjtype = 'r' and defaclnamespace in (0, relnamespace) and by_default.grantee = given.grantee))
    order by role`;
  if (found.length === 0) return undefined;
  return (
    `Warning: the store's tables in the schema ${schema.schemaName} are open to ${found.map(({ role }) => role).join(", ")}. ` +
    "Unless you mean that, revoke those grants, or move the store to a schema of its own with PAGEBOUND_SCHEMA."
  );
}
