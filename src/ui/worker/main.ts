/** The page's worker. The limits come in its address, since the engine is made before the first message. */
import { createEngine, type Limits } from "../../index.js";
import { serve } from "../../worker/index.js";
import { extension } from "./extension.js";

const limits = JSON.parse(new URLSearchParams(location.search).get("limits") ?? "{}") as Partial<Limits>;

const engine = createEngine({ limits });
serve(engine, { extend: (configuration) => extension(configuration, engine) });
