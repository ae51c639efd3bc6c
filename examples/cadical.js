import { createEngine } from "resolvent";
import { loadCadical } from "resolvent/cadical";

const engine = createEngine({ createSolver: await loadCadical() });
const model = engine.load({ "lamp.ivml": "project Lamp { Boolean on; Boolean warm; warm and (warm implies on); }" });
console.log(engine.configure(model).options("on")); // [ true ]
