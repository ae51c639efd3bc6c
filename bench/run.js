// Usage: npm run bench -- [--only PART] [FOLDER]
// FOLDER holds feature models, or the folders oktoflow and feature-models. The exit status is 1 if a target is missed.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { createEngine } from "resolvent";
import { loadModel } from "resolvent/node";
import { counting } from "./counting.js";
import { flatMemory, generatedDecisions, oneDecision } from "./decisions.js";
import { featureModels } from "./feature-models.js";
import { editor } from "./editor.js";
import { largeFiles } from "./large-files.js";
import { tables } from "./tables.js";
import { typed } from "./typed.js";
import { scaling } from "./scaling.js";
import { startUp } from "./start-up.js";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { only: { type: "string" } } });
const [folder] = positionals;

function oktoflow() {
  if (!folder || !existsSync(join(folder, "oktoflow"))) return;
  const [file, ...include] = ["simpleMesh/PlatformConfiguration.ivml", "platform", "common"].map((path) =>
    join(folder, "oktoflow", path),
  );
  const engine = createEngine();
  startUp("oktoflow simpleMesh", [file, ...include.flatMap((path) => ["-I", path])]);
  oneDecision("oktoflow simpleMesh", engine, loadModel(file, { include, engine }));
}

function features() {
  if (folder) featureModels(existsSync(join(folder, "feature-models")) ? join(folder, "feature-models") : folder);
}

const PARTS = {
  oktoflow,
  decisions: generatedDecisions,
  memory: flatMemory,
  scaling,
  tables,
  features,
  "large-files": largeFiles,
  typed,
  counting: () =>
    counting(folder && (existsSync(join(folder, "feature-models")) ? join(folder, "feature-models") : folder)),
  editor: () => editor(folder),
};
if (values.only && !Object.hasOwn(PARTS, values.only)) throw new Error(`--only takes ${Object.keys(PARTS).join(", ")}`);
for (const [name, part] of Object.entries(PARTS)) if ((values.only ?? name) === name) await part();
