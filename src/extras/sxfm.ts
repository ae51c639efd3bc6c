import type { FileFormat } from "../api/extras.js";
import { withAttributes } from "../formats/features/attribute-expressions.js";
import { SXFM } from "../formats/sxfm/reader.js";
import type { OptionalFormat } from "../formats/table.js";

const format: OptionalFormat = { name: "sxfm", rows: { models: [SXFM], withAttributes } };

/** Reads SPLOT's feature models. */
export const sxfm: FileFormat = format;
