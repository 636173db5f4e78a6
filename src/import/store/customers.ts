// Which stored customer each of `file_orders` belongs to.
import { shown } from "../refusal.js";
import { firstOfEach, refuseAny, type Job } from "./job.js";

/** Earlier releases stored a handle with the kinds of space that its file had. Such a customer is still the same one. */
const UNIFY_SPACES = String.raw`
    update file_orders o set handle = stored.handle
    from (select regexp_replace(handle collate "C", '[\s\u00A0\u2000-\u200A\u202F\u205F\u3000]+', ' ', 'g') as plain, min(handle collate "C") as handle
          from known_customers
          where exists (select from file_orders where handle like '% %') and handle collate "C" ~ '[^ -~]|  '
          group by plain) stored
    where o.handle = plain and not exists (select from known_customers where handle = o.handle collate "default")`;

/** An email address that stands in for a handle takes the spelling of a stored customer, or else of its first order. */
const UNIFY_EMAILS = `
    with given as (select lower(handle collate "default") as folded, handle, file_line from file_orders where known_by = 'email'),
    spelled as (
      select distinct on (folded) folded, handle
      from (select lower(handle) as folded, handle collate "C", false as is_new, customer_id as place from known_customers
            where exists (select from given) and handle like '%@%' and lower(handle) in (select folded from given)
            union all select folded, handle, true, file_line from given) spellings
      order by folded, is_new, place)
    update file_orders o set handle = spelled.handle from spelled
    where known_by = 'email' and lower(o.handle collate "default") = folded and o.handle <> spelled.handle
      and not exists (select from known_customers where handle = o.handle collate "default")`;

const letters = (name: string): string =>
  `lower(regexp_replace(${name} collate "default", '[[:space:][:punct:]]', '', 'g'))`;

/**
 * The orders whose customer may be someone else than the stored one of that handle, or than the file's first. An id is
 * held against its email, or else its name, of which one may be short for the other. A name is held against its country.
 */
const STRANGERS = `
  with given as (
    select number, file_line, handle, known_by, name, case when email like '%@%' then email end as email, country
    from file_orders where case known_by when 'id' then coalesce(email, name) when 'name' then country end is not null),
  firsts as (select handle, ${firstOfEach("name", "email", "country")} from given group by handle),
  compared as (
    select given.number, file_line, given.handle, field,
           case when stored.handle is null then 'has' else 'is stored with' end as verb, mine, theirs,
           case when mine = theirs then false
                when field = 'name' then strpos(${letters("mine")}, ${letters("theirs")}) + strpos(${letters("theirs")}, ${letters("mine")}) = 0
                else lower(mine) <> lower(theirs) end as differs
    from given join firsts using (handle) left join known_customers stored on stored.handle = given.handle collate "default",
    lateral (select * from (values
        (1, 'email', 'id', given.email collate "default", coalesce(substring(stored.email from '.*@.*'), firsts.email collate "default")),
        (2, 'name', 'id', given.name collate "default", coalesce(nullif(stored.name, stored.handle), firsts.name collate "default")),
        (3, 'country', 'name', given.country, coalesce(stored.country, firsts.country))) pair (rank, field, needs, mine, theirs)
      where needs = known_by and mine is not null order by rank limit 1) surest)
  select *, bool_or(not differs) over (partition by handle) as is_matched from compared`;

/** A customer is never merged with another, whose token could then read their orders. */
export async function identifyCustomers(job: Job): Promise<void> {
  const { tx, profile, options } = job;
  await tx.unsafe(UNIFY_EMAILS);
  if (!profile?.isExact) await tx.unsafe(UNIFY_SPACES);
  // Within one system's export an id is one customer, whatever address they typed in each order.
  const strangers = `(${STRANGERS}) strangers where differs and not (${!!profile} and field <> 'country' and is_matched)`;
  if (options.customers === "apart") {
    await tx.unsafe(`
      update file_orders o set handle = left(o.handle, 150) || ' (' || left(case field when 'email' then lower(mine) else mine end, 100) || ')'
      from ${strangers} and o.number = strangers.number`);
  }
  if (options.customers) return;
  const isSkipped = `${!!options.skipExisting} and exists (select from known_orders where number = strangers.number collate "default")`;
  const firsts = `select distinct on (handle) * from ${strangers} and not (${isSkipped}) order by handle, file_line`;
  await refuseAny<"handle" | "field" | "verb" | "mine" | "theirs">(
    job,
    firsts,
    (order, { handle, field, ...found }) => ({
      cause: `${order} has the ${field} ${shown(found.mine)}, but its customer ${shown(handle)} ${found.verb} another ${field}, ${shown(found.theirs)}.`,
      example: handle,
      answers: [
        { option: "customers", value: "apart", meaning: "they are two customers" },
        { option: "customers", value: "same", meaning: "they are one" },
      ],
    }),
  );
}
