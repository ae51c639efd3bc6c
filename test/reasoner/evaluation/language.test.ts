import { decimalOf, numberOf } from "../../../reasoner/evaluation/decimals.js";
import { configure, kinds } from "../../support/models.js";

describe("decimal arithmetic", () => {
  const config = configure("sequenceOf(Real) prices = { 0.1, 0.2, 0.3 };");

  test.each([
    ["0.1 + 0.2 <= 0.3", true],
    ["0.3 - 0.1", 0.2],
    ["1.1 * 1.1", 1.21],
    ["19.99 * 100", 1999],
    ["0.3 / 0.1", 3],
    ["-0.1 / 0.3", -1 / 3],
    ["prices->sum()", 0.6],
    ["prices->product()", 0.006],
    ["prices->avg()", 0.2],
  ])("%s is %s", (expression, value) => expect(config.evaluate(expression)).toBe(value));

  test.each([
    [12.5, 125n, 1],
    [-1.5e-7, -15n, 8],
    [1e23, 10n ** 23n, 0],
    [7, 7n, 0],
  ])("%s has a decimal form that reads back", (n, units, scale) => {
    expect(decimalOf(n)).toEqual({ units, scale });
    expect(numberOf({ units, scale })).toBe(n);
  });
});

describe("the type of a compound without a value", () => {
  const MODEL = `
    abstract compound Disk { Integer size; }
    compound Ssd refines Disk { Integer cells = 3; }
    compound Hdd refines Disk {}
    abstract compound Fan {}
    compound Quiet refines Fan { Integer noise = 1; }
    Disk disk; Fan fan;
    setOf(refTo(Disk)) disks = { refBy(disk) };
    def Integer watts(Disk d) = 8;
    def Integer watts(Ssd d) = d.cells;
    def String name(Fan f) = "fan";
    def String name(Quiet f) = "quiet";
    disk.isTypeOf(Ssd);`;

  test.each([
    ["disk.isTypeOf(Ssd)", undefined, true],
    ["disk.isKindOf(Hdd)", undefined, false],
    ["disk.isKindOf(Disk)", true, true],
    ["disk.isTypeOf(Disk)", false, false],
    ["disk.typeOf() == Ssd", undefined, true],
    ["disks->selectByKind(Ssd)->size()", undefined, 1],
    ["watts(disk)", undefined, 3],
    ["name(fan)", "quiet", "quiet"],
    ["fan.asType(Quiet).noise", undefined, undefined],
  ])("%s is %s, then %s", (expression, before, after) => {
    const config = configure(MODEL);
    expect([config.evaluate(expression), kinds(config)]).toEqual([before, []]);
    config.decide("disk", { $type: "Ssd" });
    expect(config.evaluate(expression)).toBe(after);
  });
});
