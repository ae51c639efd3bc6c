/** The page's worker. The engine's options come in its address, since the engine is made before the first message. */
import { loadCadical } from "../../cadical/index.js";
import { createEngine, type EngineOptions } from "../../index.js";
import { serve } from "../../worker/index.js";
import { extension } from "./extension.js";

const options = JSON.parse(new URLSearchParams(location.search).get("engine") ?? "{}") as EngineOptions;

// CaDiCaL is only compiled here; its memory is set up by the first search that needs it. Without it MiniSat serves.
void loadCadical({ wasm: "cadical.wasm" })
  .catch(() => undefined)
  .then((createSolver) => {
    const engine = createEngine({ ...options, createSolver });
    serve(engine, { extend: (configuration) => extension(configuration, engine) });
  });
