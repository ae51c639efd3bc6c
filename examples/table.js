import { createEngine } from "resolvent";

const engine = createEngine();
const rows = [
  ["i3", 120],
  ["i5", 250],
];
const model = engine.build((builder) => {
  builder
    .project("Shop")
    .enum("Cpu", ["i3", "i5"])
    .variable("cpu", "Cpu", { default: "Cpu.i5" })
    .variable("price", "Integer", { default: 99 })
    .table(["cpu", "price"], rows, "prices");
});
console.log(engine.configure(model).conflicts[0].nearestRows[0].text); // i5,250
