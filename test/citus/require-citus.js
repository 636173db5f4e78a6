import postgres from "postgres";

const NEEDED =
  "These tests need CITUS_URL: the URL of a Citus coordinator, as a superuser, in a database that knows two or more workers.";

export default async function requireCitus() {
  if (!process.env.CITUS_URL) throw stop("It is not set.");
  const sql = postgres(process.env.CITUS_URL, { max: 1 });
  try {
    const workers = await sql`select from pg_dist_node where groupid <> 0 and noderole = 'primary'`;
    if (workers.length < 2) throw new Error(`it knows ${workers.length}`);
  } catch (error) {
    throw stop(`That one will not do: ${error.message || error.code}.`);
  } finally {
    await sql.end();
  }
}

function stop(why) {
  return Object.assign(new Error(`${NEEDED} ${why}`), { stack: undefined });
}
