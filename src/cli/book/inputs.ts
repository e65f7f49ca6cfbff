import { createReadStream, existsSync, statSync } from "node:fs";
import { RefixError } from "../../contract/errors";
import type { OpenOptions } from "../../files";
import { checkFileSize } from "../../files/limits";
import { aboutFile } from "../../files/open";
import { readTables, type Table } from "../../files/tables";
import { reasonOf } from "../systemError";
import { STANDARD_STREAM } from "./destination";

/** A file named on the command line, or one sheet of it. */
export interface Input {
  readonly path: string;
  readonly tables: readonly Table[];
}

async function readBytes(path: string, name: string): Promise<Uint8Array> {
  const checkSize = (bytes: number): void => aboutFile(name, () => checkFileSize(bytes));
  try {
    if (path !== STANDARD_STREAM) checkSize(statSync(path).size);
    const chunks: Buffer[] = [];
    let size = 0;
    // A pipe tells its size only by ending.
    for await (const chunk of path === STANDARD_STREAM ? process.stdin : createReadStream(path)) {
      checkSize((size += chunk.length));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw error instanceof RefixError ? error : new RefixError(`cannot read ${name}: ${reasonOf(error)}.`);
  }
}

export function listSheets(tables: readonly Table[]): string {
  return tables.map(({ name }) => `"${name}"`).join(", ");
}

export function findSheet(tables: readonly Table[], sheet: string, path: string): Table {
  const table = tables.find(({ name }) => name.toLowerCase() === sheet.toLowerCase());
  if (table) return table;
  throw new RefixError(`${path} has no sheet "${sheet}" with anything in it. It has ${listSheets(tables)}.`);
}

/** Returns a reader of FILE or FILE#SHEET that opens each file once, so that one sheet is always the same table. */
export function inputReader(options: OpenOptions): (argument: string) => Promise<Input> {
  const opened = new Map<string, readonly Table[]>();
  return async (argument) => {
    const split = existsSync(argument) ? null : /^(.+\.xls[xm])#(.+)$/i.exec(argument);
    const path = split?.[1] ?? argument;
    const name = path === STANDARD_STREAM ? "standard input" : path;
    const tables = opened.get(path) ?? readTables(await readBytes(path, name), name, options);
    opened.set(path, tables);
    return { path, tables: split ? [findSheet(tables, split[2], path)] : tables };
  };
}
