import type { FileFormat } from "../api/extras.js";
import { CSV } from "../formats/csv/reader.js";
import type { OptionalFormat } from "../formats/table.js";

const format: OptionalFormat = { name: "csv", rows: { models: [CSV] } };

/** Reads `.csv` tables, and those of the builder's `table`. */
export const csv: FileFormat = format;
