/** Copies a term out of the configuration, as resolution/snapshot.ts does for values. */
import { ANY, baseOf, elementOf, type Type } from "../../../model/types.js";
import { isGiven } from "../../state/instances.js";
import { CompoundValue, Instance, Quote, Reference } from "../../state/values.js";
import { compoundTypeOf, slotOf } from "../encoding/compounds.js";
import type { Encoder } from "../encoding/encoder.js";
import { listOf } from "../encoding/equality.js";
import { evaluated } from "../encoding/probe.js";
import { Blank, Shape, shapeIn } from "../terms/places.js";
import { casesOf, Claim, either, List, mapCases, MISSING, Struct, type Term } from "../terms/terms.js";

export function copyOf(item: Term, type: Type, encoder: Encoder, depth = 0): Term {
  const { kind } = baseOf(type);
  const { circuit } = encoder;
  if (depth > encoder.store.limits.nesting) return encoder.blindly();
  const copy = (value: Term): Term => {
    if (value instanceof Reference && kind !== "reference" && kind !== "any")
      return copyOf(encoder.follow(value), type, encoder, depth + 1);
    if (value instanceof Quote) return new Claim(value.expression, [...value.frame]);
    const list = listOf(value);
    if (list) {
      const element = kind === "collection" ? elementOf(type) : ANY;
      return new List(
        list.kind,
        list.entries.map((entry) => ({ when: entry.when, value: copyOf(entry.value, element, encoder, depth + 1) })),
        list.traits,
      );
    }
    const compound = compoundTypeOf(value);
    if (!compound) return value;
    if (value instanceof Blank) return MISSING;
    const written = value instanceof Struct || value instanceof CompoundValue ? value.slots : undefined;
    const cell = value instanceof Shape ? value.place.cell : value instanceof Instance ? value.cell : undefined;
    const slots = new Map<string, Term>();
    for (const name of (written ?? compound.slots).keys()) {
      const slot = copyOf(
        written ? written.get(name)! : slotOf(value, name, encoder),
        compound.slots.get(name)!.type,
        encoder,
        depth + 1,
      );
      // A Constraint that is the slot's default speaks of the original; the copy gets its own.
      const self =
        slot instanceof Claim && slot.frame.length > 0 ? casesOf(slot.frame[0], circuit)[0].value : undefined;
      if (!cell || self === undefined || (shapeIn(self)?.place.cell ?? self) !== cell) slots.set(name, slot);
    }
    const struct = new Struct(compound, slots, value instanceof Struct ? value.sources : undefined);
    if (!(value instanceof Instance)) return struct;
    return either(
      encoder.truth(evaluated((probe) => isGiven(value.cell, probe), encoder)).yes,
      struct,
      MISSING,
      circuit,
    );
  };
  const term = encoder.load(item);
  const isScalar = /^(boolean|integer|real|string|enum|reference)$/.test(kind);
  const needsCopy =
    !isScalar || (kind !== "reference" && casesOf(term, circuit).some(({ value }) => value instanceof Reference));
  return needsCopy ? mapCases(term, circuit, copy) : term;
}
