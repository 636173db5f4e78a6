import { randomBytes } from "node:crypto";
import postgres from "postgres";
import { atEnd } from "../support/database.js";

/** A name for a role, which is dropped when the test file ends. Take it before the database that it will own things in. */
export function aRoleName() {
  const name = `role_${randomBytes(6).toString("hex")}`;
  atEnd(async () => {
    const admin = postgres(process.env.TEST_DATABASE_URL!, { max: 1 });
    await admin.unsafe(`drop role if exists ${name}`).finally(admin.end);
  });
  return name;
}

export const urlFor = (username: string, { url }: { url: string }) =>
  Object.assign(new URL(url), { username, password: "PASSWORD" }).href;
