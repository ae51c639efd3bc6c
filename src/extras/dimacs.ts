import type { FileFormat } from "../api/extras.js";
import { DIMACS } from "../formats/dimacs/reader.js";
import { withAttributes } from "../formats/features/attribute-expressions.js";
import type { OptionalFormat } from "../formats/table.js";

const format: OptionalFormat = { name: "dimacs", rows: { models: [DIMACS], withAttributes } };

/** Reads `.dimacs` and `.cnf` files. */
export const dimacs: FileFormat = format;
