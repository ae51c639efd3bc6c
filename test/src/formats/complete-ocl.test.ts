import { mkdirSync, writeFileSync } from "node:fs";
import { loadModel } from "../../../src/node/index.js";
import { folderWith } from "../../support/command.js";
import { configure, errorsOf, load, thrown } from "../../support/models.js";

const BANK = `project Bank {
  enum Tier { basic, gold };
  compound Card { Integer limit = 10; }
  compound Account { String owner; Integer balance = 0; refTo(Account) backup = null; sequenceOf(Card) cards = {};
    sequenceOf(Integer) log = {}; Integer unset; }
  compound Savings refines Account { Integer rate = 2; }
  compound Branch { setOf(refTo(Account)) accounts = {}; }
  def Integer fee(Account a) = 1;
  Account ann = { owner = "Ann", balance = 50, cards = { {} } };
  Account bob = Savings { owner = "Bob", balance = 5, backup = refBy(ann) };
  Branch north = { accounts = { refBy(ann) } };
}`;
const sources = (ocl, more = {}) => ({ "bank.ivml": BANK, "rules.ocl": ocl, ...more });
const bank = (ocl, more?) => configure(sources(ocl, more));
const failing = (config) => config.conflicts.map(({ constraint }) => constraint.path?.replace("Bank::", ""));
const messages = (findings) => findings.map(({ message }) => message);

test.each([
  "import 'http://example.org/bank#/' import m : 'bank.ecore' package m context m::Account inv: balance > 9 endpackage",
  "import ecore::* package org::example::Bank context Account inv: balance > 9 endpackage",
  "context org::Bank::Account inv: balance > 9",
  "context self : Account inv: self.balance > 9",
  "context a Account inv rich: a.balance > 9",
  "context a, b : Account inv: a.balance >= b.balance",
  "context Account::twice() : Integer body: 2 * balance context Account inv: twice() > 10 and self.twice > 10",
  "context Account::fee() : Integer body: balance context Account inv: fee() > 9",
  "context Savings::fee() : Integer body: rate context Account inv: fee = 1",
  "context Account static def: least : Integer = 9 static def: over(n : Integer) : Boolean = n > least inv: over(balance)",
  `context Card static def: least() : Integer = 9 context Account static def: least() : Integer = 0
   inv: balance > Card::least() + least() + Savings::least() + self.least() + Account.least()`,
  "context Integer def: big : Boolean = self > 9 def: half() : Integer = div(2) context Account inv: balance.big and 4.half() = 2",
  "context Collection(Integer) def: total() : Integer = self->sum() context Account inv: Set{balance}->total() > 9",
  "context OclAny def: known() : Boolean = not oclIsUndefined() context Account inv: not backup.known()",
  "context Tier def: top : Boolean = self = Tier::gold context Account inv: Tier.allInstances()->one(top) = (balance > 9)",
  "context Account def: toString() : String = owner inv: self.toString() = 'Ann'",
  "context Account inv: self.branch->notEmpty()",
  "context Account inv: branch.accounts->includes(self) and self.Branch->size() = 1",
  "context Account inv: self.account.owner = Bag{'Bob'}",
  "context Card inv: account.owner = 'Ann' context Account inv: backup?.owner = null",
])("only Bob breaks: %s", (ocl) => {
  const config = bank(ocl);
  expect([failing(config), config.diagnostics]).toEqual([["bob"], []]);
});

test.each([
  "context Account inv rich(owner + ' is poor'): balance > 9",
  "context Account inv: Tuple{message = owner + ' is poor', status = balance > 9}.status",
  "context Account inv: let m = owner + ' is poor' in Tuple{status : Boolean = balance > 9, message : String = m}",
  "context Account inv: if balance > 9 then true else Tuple{message = owner + ' is poor', status = false}.status endif",
  "context a, b : Account inv level(b.owner + ' is poor'): a.balance <= b.balance",
])("a message: %s", (ocl) => expect(messages(bank(ocl).conflicts)).toEqual(["Bob is poor"]));

test("a message that cannot be computed leaves the standard one", () => {
  expect(messages(bank("context Account inv rich(unset.toString()): balance > 9").conflicts)).toEqual([
    "the constraint 'rich' fails for Bank::bob: balance > 9 is false",
  ]);
});

test.each([
  ["backup.owner <> ''", "'owner' is read from null"],
  ["self.oclAsType(Savings).rate > 0", "the value is not a Savings"],
  ["if balance < 9 then true else null endif", "the result is null"],
  ["cards->notEmpty() implies cards->any(limit > 99).limit > 0", "no element meets the condition"],
  ["unset > 0 and backup.balance > 0", "'balance' is read from null"],
  ["balance < 9 or invalid", "the value is 'invalid'"],
])("%s warns that %s", (invariant, reason) => {
  const config = bank(`context Account inv: ${invariant}`);
  expect([config.conflicts, messages(config.diagnostics)]).toEqual([
    [],
    [expect.stringContaining(`Bank::ann: ${reason}`)],
  ]);
});

test.each(["unset > 0", "backup.balance > 0 or unset > 0", "backup.balance < 0 implies unset > 0"])(
  "%s is still open, and silent",
  (invariant) => expect(bank(`context Account inv: ${invariant}`).diagnostics).toEqual([]),
);

test.each([
  ["context String inv: size() > 0", "never checked"],
  ["library 'own.oclstdlib'", "built-in library"],
])("%s is ignored with a warning", (ocl, text) => {
  expect(messages(load(sources(ocl)).diagnostics)).toEqual([expect.stringContaining(text)]);
});

test.each([
  ["include 'gone.ocl'", "1:9 unknown-import"],
  ["include 'bank.ecore'", "ends in .ocl"],
  ["package org::Bnak inv: true endpackage", "'Bank'"],
  ["context Account invariant: true", "syntax"],
  ["context Account static inv: x : Integer = 1", "only a 'def'"],
  ["context Account inv: balance@pre > 0", "only in a postcondition"],
  ["context Account inv n(1): true", "expected String"],
  ["context Account::f() : Integer body: 1 body: 2", "already has a body"],
  ["context Account static def: n : Integer = balance", "unknown name 'balance'"],
  [
    "context Account def: f(n : Integer) : Integer = n context Account::f(n : String) : Integer pre: true",
    "but f(Account, Integer)",
  ],
])("%s is refused", (ocl, text) => expect(errorsOf(sources(ocl))).toEqual([expect.stringContaining(text)]));

test("an opposite end that could go against two slots is refused", () => {
  const model = "project P { compound Town {} compound Road { refTo(Town) from; refTo(Town) end; } }";
  expect(errorsOf({ "m.ivml": model, "m.ocl": "context Town inv: road->notEmpty()" })).toEqual([
    expect.stringContaining("from or end"),
  ]);
});

describe("included files", () => {
  const helpers = "include '../rules.ocl' context Account def: rich : Boolean = balance > 9";
  const rules = "include 'lib/helpers.ocl' import './lib/helpers.ocl' context Account inv: rich";

  test("each is read once, even in a circle", () => {
    expect(failing(bank(rules, { "lib/helpers.ocl": helpers }))).toEqual(["bob"]);
  });

  test("they are found from the including file", () => {
    const folder = folderWith({ "bank.ivml": BANK, "rules.ocl": rules });
    mkdirSync(`${folder}/lib`);
    writeFileSync(`${folder}/lib/helpers.ocl`, helpers);
    const model = loadModel(`${folder}/bank.ivml`, { constraints: [`${folder}/rules.ocl`] });
    expect([...model.sources.keys()]).toContain(`${folder}/lib/helpers.ocl`);
  });
});

describe("contracts on a change", () => {
  const CONTRACTS = `
    context Account def: worth() : Integer = balance
    context Account::pay(amount : Integer, to : Account)
      pre covered(owner + ' lacks the money'): balance >= amount
      post paid: balance = balance@pre - amount and worth() = worth@pre() - amount
      post received: to.balance = to.balance@pre + amount
    context Savings::pay(amount : Integer, to : Account) : pre toBackup: to = backup
    context Account::addCard() : Card
      post one: cards->select(c | c.oclIsNew())->size() = 1 and not self.oclIsNew()
      post fresh: result.oclIsNew()
    context Account::dropCards()
      post noted: log = log@pre->append(cards@pre->collect(c | c.limit@pre)->sum())
    context Account::relink() post: backup@pre.balance = 0 and backup@pre.balance@pre = 50
    context Bank::audit() post same: Card.allInstances()->size() = Card.allInstances@pre()->size()`;
  const set = (values) => Object.entries(values).map(([path, value]) => ({ path, value }));
  const pay = (on, ...args) => ({ operation: "pay", on, args });
  const addCard = (result) => ({ operation: "addCard", on: "ann", result });

  test.each([
    [pay("ann", 20, "bob"), { "ann.balance": 30, "bob.balance": 25 }],
    [addCard("ann.cards[1]"), { "ann.cards": [{}, {}] }],
    [
      { operation: "dropCards", on: "ann" },
      { "ann.cards": [], "ann.log": [10] },
    ],
    [
      { operation: "relink", on: "bob" },
      { "bob.backup": null, "ann.balance": 0 },
    ],
    [{ operation: "audit" }, { "ann.balance": 0 }],
  ])("%j is kept", (as, values) => {
    const config = bank(CONTRACTS);
    config.apply(set(values), { as });
    expect(config.decisions).toHaveLength(Object.keys(values).length);
  });

  test.each([
    [pay("ann", 60, "bob"), {}, "the precondition 'covered' of 'pay' does not hold for Bank::ann: Ann lacks the money"],
    [pay("ann", 20, "bob"), { "ann.balance": 30 }, "the postcondition 'received'"],
    [pay("bob", 1, "bob"), {}, "'toBackup'"],
    [pay("bob", 9, "ann"), {}, "'covered'"],
    [addCard("ann.cards[0]"), { "ann.cards": [{}, {}] }, "'fresh'"],
    [addCard(undefined), { "ann.cards": [{}, {}] }, "'addCard' has no body"],
    [{ operation: "dropCards", on: "ann" }, { "ann.cards": [], "ann.log": [0] }, "'noted'"],
    [{ operation: "audit" }, { "bob.cards": [{}] }, "'same'"],
  ])("%j is refused and changes nothing", (as, values, text) => {
    const config = bank(CONTRACTS);
    const [before, heard] = [config.values(), []];
    config.subscribe((event) => heard.push(event));
    const { code, message, location } = thrown(() => config.apply(set(values), { as }));
    expect([code, message, location.file]).toEqual(["broken-contract", expect.stringContaining(text), "rules.ocl"]);
    expect([config.values(), config.canUndo, heard]).toEqual([before, false, []]);
  });

  test.each([
    [{ operation: "pai" }, "'pay'"],
    [pay("ann", 1), "(Account, Integer, Account)"],
    [pay("ann", "x", "bob"), "the argument 'amount' takes Integer"],
    [pay("ann.balance", 1, "bob"), "holds no compound"],
    ["pay", "operation:"],
  ])("%j fits no operation", (as, text) => {
    expect(thrown(() => bank(CONTRACTS).apply([], { as })).message).toContain(text);
  });

  test("a contract for a refinement is checked at calls, with the inherited body", () => {
    expect(failing(bank("context Savings::fee() pre: true context Account inv: fee() = 0"))).toEqual(["ann", "bob"]);
    const config = bank("context Savings::fee() : Integer post free: result = 0 context Account inv: fee() = 1");
    expect(config.conflicts.map(({ constraint }) => [constraint.name, constraint.path])).toEqual([
      ["free", "Bank::bob"],
    ]);
  });
});
