/** The table of every format that Resolvent reads. */
import { CSV } from "./csv/reader.js";
import { DIMACS } from "./dimacs/reader.js";
import { FEATURE_LIST, FEATUREIDE_CONFIGURATION } from "./featureide/configuration-reader.js";
import { FEATUREIDE } from "./featureide/reader.js";
import type { Formats } from "./format.js";
import { IVML } from "./ivml/format.js";
import { SAVED_CONFIGURATION } from "./json/saved-configuration.js";
import { parseOcl } from "./ocl/parser.js";
import { SXFM } from "./sxfm/reader.js";
import { UVL } from "./uvl/parser.js";

export const FORMATS: Formats = {
  models: [
    IVML,
    UVL,
    SXFM,
    FEATUREIDE,
    DIMACS,
    { name: "ocl", holds: "constraints", extensions: ["ocl"], clauses: parseOcl },
    CSV,
  ],
  configurations: [FEATUREIDE_CONFIGURATION, FEATURE_LIST, SAVED_CONFIGURATION],
};
