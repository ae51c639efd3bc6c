import { createEngine } from "resolvent";

const engine = createEngine();
const model = engine.load({
  "bank.ivml": "project Bank { compound Account { Integer balance = 50; } Account ann = {}; }",
  "bank.ocl": `context Account::withdraw(amount : Integer)
    pre covered('Not enough money'): balance >= amount
    post paid: balance = balance@pre - amount`,
});
const config = engine.configure(model);

function withdraw(amount) {
  const changes = [{ path: "ann.balance", value: config.get("ann.balance") - amount }];
  config.apply(changes, { as: { operation: "withdraw", on: "ann", args: [amount] } });
}

withdraw(20);
try {
  withdraw(40);
} catch (error) {
  console.log(error.code, config.get("ann.balance")); // broken-contract 30
}
