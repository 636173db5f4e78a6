import type { TransactionSql } from "postgres";
import { adaptFunctions } from "./adapt.js";

/** An order and everything under it, on one shard. */
export const BY_ORDER = [
  "orders",
  "order_lines",
  "order_line_details",
  "order_line_buckets",
  "order_line_sums",
  "order_change_notes",
];

/** Whole on every node. The other tables stay on the coordinator. */
export const EVERYWHERE = ["customers", "products"];

/** Shards have no marks, and their triggers cannot reach the table that tells of writes as a replica. */
const UNSHARDABLE = `
  select format('drop %s if exists %I cascade', kind, name) from (
    select 'function', proname, pronamespace from pg_proc union all
    select case relkind when 'v' then 'view' when 'r' then 'table' end, relname, relnamespace from pg_class) objects (kind, name, home)
  where home = quote_ident(current_schema())::regnamespace and kind is not null
    and (name ~ '^pagebound_(order|order_line|customer|product)_v3_' or name = 'note_untallied_write')`;

const NUMBERS = `
  create table order_numbers (number text constraint order_numbers_pkey primary key, order_id bigint not null);
  insert into order_numbers select number, order_id from orders;
  alter table orders drop constraint orders_number_unique;
  create index orders_by_number on orders (number)`;

/** Whoever may write orders may claim their numbers. */
const GRANTS = `
  select distinct format('grant select, insert, delete on order_numbers to %s', case when grantee = 0 then 'public' else grantee::regrole::text end)
  from pg_class, aclexplode(relacl) where oid = 'orders'::regclass and privilege_type in ('INSERT', 'UPDATE', 'DELETE')`;

/** Citus cannot place a table that has these. It also refuses to cascade an update of a shard's key. */
const ATTACHMENTS = `
  select format('alter table %s drop constraint %I', conrelid::regclass, conname) as detach,
         format('alter table %s add constraint %I %s', conrelid::regclass, conname,
                replace(pg_get_constraintdef(oid), ' ON UPDATE CASCADE', '')) as attach
  from pg_constraint where contype = 'f' and conrelid = any ($1::text[]::regclass[])
  union all
  select format('drop trigger %I on %s', tgname, tgrelid::regclass),
         regexp_replace(pg_get_triggerdef(oid), '(?:BEFORE|AFTER) (TRUNCATE .* EXECUTE FUNCTION) .*', 'BEFORE \\1 refuse_truncate_of_shards()')
  from pg_trigger where not tgisinternal and tgrelid = any ($1::text[]::regclass[])`;

/** Gives a migrated database the form that shards need, in plain PostgreSQL. `place` runs while the tables are bare. */
export async function reshape(tx: TransactionSql, place?: () => Promise<void>): Promise<void> {
  const tables = [...EVERYWHERE, ...BY_ORDER];
  await tx.unsafe(`lock table ${tables.join()}`);
  if ((await tx`select where not tallies_are_exact()`).length > 0)
    throw new Error('Lines have been written with the triggers off. First run "pagebound check --repair".');
  await runSelected(tx, UNSHARDABLE);
  await tx.unsafe(`truncate order_line_wordings; ${NUMBERS}`);
  await tx`alter table order_numbers owner to ${tx.unsafe(await ownerOfOrders(tx))}`;
  await runSelected(tx, GRANTS);

  const attachments = await tx.unsafe<{ detach: string; attach: string }[]>(ATTACHMENTS, [
    `{${tables.join()}}`,
  ]);
  for (const { detach } of attachments) await tx.unsafe(detach);
  await place?.();
  await adaptFunctions(tx);
  for (const { attach } of attachments) await tx.unsafe(attach);
}

async function ownerOfOrders(tx: TransactionSql): Promise<string> {
  const [{ owner }] = await tx<[{ owner: string }]>`
    select relowner::regrole::text as owner from pg_class where oid = 'orders'::regclass`;
  return owner;
}

async function runSelected(tx: TransactionSql, select: string): Promise<void> {
  for (const [statement] of await tx.unsafe(select).values()) await tx.unsafe(statement as string);
}
