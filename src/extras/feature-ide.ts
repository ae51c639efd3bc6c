import type { FileFormat } from "../api/extras.js";
import { FEATURE_LIST, FEATUREIDE_CONFIGURATION } from "../formats/featureide/configuration-reader.js";
import { featureIdeText } from "../formats/featureide/configuration-writer.js";
import { FEATUREIDE } from "../formats/featureide/reader.js";
import { withAttributes } from "../formats/features/attribute-expressions.js";
import type { OptionalFormat } from "../formats/table.js";

const format: OptionalFormat = {
  name: "featureIde",
  rows: {
    models: [FEATUREIDE],
    configurations: [FEATUREIDE_CONFIGURATION, FEATURE_LIST],
    withAttributes,
    featureIdeText,
  },
};

/** Reads FeatureIDE's models and configurations, and writes `toFeatureIde()`. */
export const featureIde: FileFormat = format;
