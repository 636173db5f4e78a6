import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import {
  access,
  constants,
  lchown,
  mkdir,
  open,
  readdir,
  readFile,
  stat,
  writeFile,
  type FileHandle,
} from "node:fs/promises";
import path from "node:path";
import { errorCode } from "../failure.js";

export interface Account {
  readonly uid: number;
  readonly gid: number;
}

const FOLDER_PROBLEMS: Readonly<Record<string, string>> = {
  EACCES: "this account may not write there",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EEXIST: "a file is in the way",
  ENOTDIR: "a file is in the way",
};

export const hasStore = (folder: string): boolean => existsSync(path.join(folder, "postgres"));

/** An embedded store's files, which keep their owner when root works on them. */
export class StoreFolder {
  readonly cluster = this.file("postgres");
  readonly pidFile = this.file("postgres/postmaster.pid");
  readonly log = this.file("postgres.log");

  private constructor(
    readonly path: string,
    /** Under root, which PostgreSQL refuses: the account that it runs as. */
    readonly account: Account | undefined,
  ) {}

  /** Makes the folder if need be. One that holds something else is refused, and left as it is. */
  static async open(given: string): Promise<StoreFolder> {
    const folder = path.resolve(given);
    try {
      const created = await mkdir(folder, { recursive: true, mode: 0o700 });
      if (created) await writeFile(path.join(folder, ".gitignore"), "*\n");
      await access(folder, constants.R_OK | constants.W_OK | constants.X_OK);
    } catch (cause) {
      const code = errorCode(cause) ?? "";
      const why = FOLDER_PROBLEMS[code] ?? code;
      throw new Error(`Cannot keep the embedded store in ${folder}: ${why}. Set PAGEBOUND_DATA_DIR.`, {
        cause,
      });
    }
    const store = new StoreFolder(folder, process.getuid?.() === 0 ? await ownerOf(folder) : undefined);
    await store.storedPassword();
    return store;
  }

  file(name: string): string {
    return path.join(this.path, name);
  }

  /** Opens a file to append to, or to lock, and makes it if need be. */
  async openFile(name: string): Promise<FileHandle> {
    const { O_WRONLY, O_CREAT, O_APPEND, O_NOFOLLOW } = constants;
    const file = await open(this.file(name), O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW, 0o600);
    if (this.account) await file.chown(this.account.uid, this.account.gid);
    return file;
  }

  async write(name: string, text: string): Promise<void> {
    const file = await this.openFile(name);
    try {
      await file.truncate();
      await file.writeFile(text);
      await file.sync();
    } finally {
      await file.close();
    }
  }

  /** Undefined for a file that is absent or unreadable. */
  read(name: string): Promise<string | undefined> {
    return readFile(this.file(name), "utf8").catch(() => undefined);
  }

  /** Makes a path and all below it the property of the account that PostgreSQL runs as. */
  async handOver(target: string): Promise<void> {
    const { account } = this;
    const found = await stat(target);
    if (!account || found.uid === account.uid) return;
    const below = found.isDirectory() ? await readdir(target, { recursive: true }) : [];
    for (const entry of [...below, "."]) await lchown(path.join(target, entry), account.uid, account.gid);
  }

  async password(): Promise<string> {
    const stored = await this.storedPassword();
    if (stored) return stored;
    const password = randomBytes(24).toString("base64url");
    await this.write("password", password);
    return password;
  }

  private async storedPassword(): Promise<string | undefined> {
    // In this order, since another command may be making both.
    const exists = hasStore(this.path);
    const stored = (await this.read("password"))?.trim();
    if (stored ? /^[\w-]{32}$/.test(stored) : !exists) return stored;
    throw new Error(
      `${this.path} is not an embedded store, or its password file is lost or unreadable. Set PAGEBOUND_DATA_DIR.`,
    );
  }
}

/** Whoever owns the folder or its cluster, other than root, or else nobody. */
async function ownerOf(folder: string): Promise<Account> {
  const cluster = await stat(path.join(folder, "postgres")).catch(() => undefined);
  const own = await stat(folder);
  // Only initdb needs its account to have a name.
  const owner = own.uid !== 0 && (cluster || idOf(`${own.uid}`, "-u")) ? own : cluster;
  if (owner?.uid) return { uid: owner.uid, gid: owner.gid };
  return { uid: idOf("nobody", "-u") ?? 65534, gid: idOf("nobody", "-g") ?? 65534 };
}

function idOf(account: string, flag: string): number | undefined {
  try {
    return Number(execFileSync("id", [flag, account], { stdio: "pipe" }));
  } catch {
    return undefined;
  }
}
