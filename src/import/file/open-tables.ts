import type { FileHandle } from "node:fs/promises";
import type { ImportOptions } from "../options.js";
import { openCsv } from "./csv.js";
import { gunzipped, headOf, sourceOf } from "./source.js";
import type { Table } from "./table.js";

/** Tells the form of a file by its bytes. Any further file that it opens goes into `toClose`. */
export async function openTables(
  name: string,
  handle: FileHandle,
  options: ImportOptions,
  toClose: FileHandle[],
): Promise<Table[]> {
  const source = await sourceOf(handle, options.signal);
  const signature = (await headOf(source)).toString("hex", 0, 4);
  if (signature === "504b0304") {
    const { openWorkbook } = await import("./workbook/workbook.js");
    return openWorkbook(name, handle, options, toClose);
  }
  return [await openCsv(name, signature.startsWith("1f8b") ? gunzipped(source) : source, options)];
}
