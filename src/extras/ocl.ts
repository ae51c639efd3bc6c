import type { FileFormat } from "../api/extras.js";
import { parseOcl, parseOclExpression } from "../formats/ocl/parser.js";
import type { OptionalFormat } from "../formats/table.js";

const format: OptionalFormat = {
  name: "ocl",
  rows: { models: [{ name: "ocl", holds: "constraints", extensions: ["ocl"], clauses: parseOcl }], parseOclExpression },
};

/** Reads `.ocl` files, and expressions with `language: "ocl"`. */
export const ocl: FileFormat = format;
