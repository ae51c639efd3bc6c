/** The decisions that stand in the way of a new one: as few as can be, and of those the oldest. */
import type { QuestionOptions } from "../../src/api/questions.js";
import { not } from "../search/circuit.js";
import { corrections } from "../search/corrections.js";
import type { Assumption } from "../space/space.js";
import type { Cell } from "../state/cell.js";
import { Confirmation } from "./confirmation.js";
import { partsAround } from "./options.js";
import type { Reasoner } from "./reasoner.js";

/** The cell has just been decided. If its value is impossible whatever else is decided, nothing is in its way. */
export function inTheWay(cell: Cell, reasoner: Reasoner, { scope, keepDefaults }: QuestionOptions): Cell[] {
  const isPossible = reasoner.ask(
    { scope, keepDefaults },
    (inquiry) => new Confirmation(inquiry, partsAround(cell, inquiry)).allows([]) !== "no",
  );
  if (isPossible) return [];
  return reasoner.ask({ scope, revisable: true }, (inquiry) => {
    const { space, search } = inquiry;
    const parts = partsAround(cell, inquiry);
    const facts = space.places
      .filter((place) => place.keeps !== undefined && parts.includes(space.partOf(place)))
      .map((place) => ({ place, literal: space.circuit.or(not(place.there), place.keeps!) }));
    const isOwn = ({ place }: Assumption): boolean => place.cell.isWithin(cell) || cell.isWithin(place.cell);
    const isSoft = (fact: Assumption): boolean => fact.place.decision !== undefined && !isOwn(fact);
    const isHard = ({ place }: Assumption): boolean =>
      place.decision !== undefined || !!keepDefaults || (place.cell.kind === "element" && !place.invented);
    const soft = facts.filter(isSoft).sort((a, b) => a.place.cell.decidedAt - b.place.cell.decidedAt);
    const hard = facts.filter((fact) => !isSoft(fact) && isHard(fact)).map(({ literal }) => literal);
    if (parts.some((part) => inquiry.spoiled.has(part))) return [];
    const confirmation = new Confirmation(inquiry, parts, { revised: true });
    return confirmation.within(hard, () => {
      const [dropped = []] = corrections(
        search,
        soft.map(({ literal }) => ({ literal, tier: 0 })),
        confirmation.accept,
      );
      return dropped.map((position) => soft[position].place.cell);
    });
  });
}
