import { createEngine } from "resolvent";

const engine = createEngine();
const model = engine.load({
  "laptop.ivml": `project Laptop {
    enum Cpu { i3, i5, i7 };
    Cpu cpu;
    Integer cpuPrice;
    Boolean dock = false;
    Integer total = 500 + cpuPrice + (if dock then 160 else 0 endif);
    Integer budget;
    @message("Over your budget.") total <= budget;
  }`,
  "prices.csv": "cpu,cpuPrice\ni3,120\ni5,260\ni7,540",
});
const laptop = engine.configure(model);
laptop.decide("budget", 1000);
console.log(laptop.options("cpu")); // [ 'i3', 'i5' ]
console.log(laptop.whyNot("cpu", "i7").causes.flatMap(({ message }) => message ?? [])); // [ 'Over your budget.' ]
console.log(laptop.bounds("total").lowest); // 620

laptop.decide("cpu", "i5");
laptop.decide("dock", true);
console.log(laptop.get("total")); // 920
