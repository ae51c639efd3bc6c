import { createEngine } from "resolvent/core";
import { regularExpressions, uvl } from "resolvent/extras";

const engine = createEngine({ formats: [uvl], regularExpressions });
const model = engine.load({ "bike.uvl": "features\n  Bike\n    mandatory\n      Frame" });
console.log(engine.configure(model).get("Frame")); // true
