import { Transform } from "class-transformer";
import { transformSync } from "esbuild";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Abstract, Constraint, defineClasses, Slot } from "../../src/classes/index.js";
import { engine, kinds, thrown } from "../support/models.js";

enum Rank {
  junior = 1,
  senior = 2,
}

@Abstract()
class Member {
  @Slot() name = "nobody";
  @Slot("Rank") rank = Rank.junior;
  @Slot("refTo(Member)") mentor;
  @Slot("Integer") hours = 40;
}

@Constraint("hours <= 20", { name: "partTime" })
class Student extends Member {
  hours = 10;
  @Transform(({ value }) => new Date(value))
  @Slot("String", { default: { literal: "2030-01-02" } })
  leaves;
}

class Staff extends Member {}

class Team {
  @Slot("sequenceOf(Member)") members = [Object.assign(new Staff(), { rank: Rank.senior }), new Student()];
  @Slot("setOf(refTo(Member))") onCall = new Set();
  @Slot("setOf(Rank)") hiring = [Rank.senior];
}

const classes = defineClasses({ Team, Student, Staff, Member, Rank });
const model = engine.build((builder) =>
  classes.declareIn(builder.project("P")).variable("team", "Team", { default: "{}" }),
);

test("classes give compounds, defaults and constraints", () => {
  const configuration = engine.configure(model);
  expect(configuration.variable("team.members[0]").type).toMatchObject({ types: ["Student", "Staff"] });
  expect(configuration.get("team.members")).toMatchObject([
    { $type: "Staff", name: "nobody", rank: "senior", hours: 40 },
    { $type: "Student", rank: "junior", hours: 10 },
  ]);
  expect(configuration.evaluate("Rank.junior < Rank.senior")).toBe(true);
  configuration.decide("team.members[1].hours", 30);
  expect([kinds(configuration), configuration.conflicts[0].constraint.name]).toEqual([["constraint"], "partTime"]);
});

test("values come back as instances, and a reference as its very target", () => {
  const configuration = engine.configure(model);
  configuration.decide("team.members[0].mentor", { $ref: "team.members[1]" });
  configuration.decide("team.members[1].mentor", { $ref: "team.members[0]" });
  configuration.decide("team.onCall", [{ $ref: "team.members[1]" }]);
  for (const source of [configuration, { values: configuration.values() }]) {
    const instances = classes.instances(source);
    const student = instances.get("team.members[0].mentor", Student);
    const { members, onCall, hiring } = instances.get("team", Team);
    expect(members.map(({ constructor, rank }) => [constructor, rank])).toEqual([
      [Staff, Rank.senior],
      [Student, Rank.junior],
    ]);
    expect([student === members[1], student.mentor.mentor === student, onCall.has(student)]).toEqual([
      true,
      true,
      true,
    ]);
    expect([hiring, student.leaves]).toEqual([[Rank.senior], new Date("2030-01-02")]);
    expect(instances.get("P::team.members", [Member])[0]).toBe(members[0]);
    expect(thrown(() => instances.get("team.members", [Student])).code).toBe("invalid-value");
  }
});

test("a slot without a value does not keep the field's initial one", () => {
  const staff = classes.instances({ values: { "P::one": { $type: "Staff", name: null } } }).get("one", Staff);
  expect([staff.name, staff.hours]).toEqual([null, undefined]);
});

test("emitted metadata gives a slot its type", () => {
  class Note {
    @Slot() @Reflect.metadata("design:type", String) text;
  }
  const built = engine.build((builder) => defineClasses({ Note }).declareIn(builder.project("P")));
  expect(built.sources.get("P.ivml")).toContain("String text;");
});

test("what cannot be known is refused with the remedy", () => {
  class Untyped {
    @Slot() size;
  }
  class Pointing {
    @Slot("refTo(Staff)") boss = new Staff();
  }
  const refusal = (definitions) =>
    thrown(() => engine.build((builder) => defineClasses(definitions).declareIn(builder.project("P")))).message;
  expect(refusal({ Untyped })).toMatch(/^the type of Untyped.size is not known.*@Slot\("/);
  expect(refusal({ Staff, Rank })).toMatch(/^Staff extends Member, so give that/);
  expect(refusal({ Pointing })).toMatch(/^Pointing.boss is a reference/);
  expect(refusal([Staff])).toMatch(/by name/);
});

test("the manual's program runs minified, with standard decorators", () => {
  const [, source] = /^```ts\n([^]*?)^```/m.exec(readFileSync("docs/classes.md", "utf8"));
  const { code } = transformSync(source, { loader: "ts", target: "es2022", format: "esm", minify: true });
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], { input: code, encoding: "utf8" });
  expect([stdout, stderr]).toEqual([`${/console\.log.*; \/\/ (.*)/.exec(source)[1]}\n`, ""]);
});
