import type { FileFormat } from "../api/extras.js";
import { withAttributes } from "../formats/features/attribute-expressions.js";
import type { OptionalFormat } from "../formats/table.js";
import { uvlOf } from "../formats/uvl/export.js";
import { UVL } from "../formats/uvl/parser.js";

const format: OptionalFormat = { name: "uvl", rows: { models: [UVL], withAttributes, uvlOf } };

/** Reads `.uvl` files, and writes `model.toUvl()`. */
export const uvl: FileFormat = format;
