import { createEngine } from "resolvent/core";
import { csv } from "resolvent/extras";
import { serve } from "resolvent/worker";
import compatibility from "../data/compatibility.csv?raw";
import { defineShop } from "./model";

const engine = createEngine({ formats: [csv] });
serve(engine, { load: () => engine.build(defineShop, { sources: { "compatibility.csv": compatibility } }) });
