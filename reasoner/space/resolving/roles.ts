/** What a question may do to a place: decide it, or only leave it to the model or to the user's decision. */
import type { Variable } from "../../../model/declarations.js";
import { baseOf, CONSTRAINT, innermostElementOf } from "../../../model/types.js";
import { Evaluation } from "../../evaluation/evaluation.js";
import { freezeOf } from "../../resolution/freezing.js";
import { isShape } from "../../resolution/resolution.js";
import { FALSE, TRUE } from "../../search/circuit.js";
import type { Cell } from "../../state/cell.js";
import { valueConforms } from "../../state/runtime-type.js";
import { Instance, type Value } from "../../state/values.js";
import type { Encoder } from "../encoding/encoder.js";
import { Listing, Shape, type Place } from "../terms/places.js";
import { casesOf, either, MISSING, Symbolic } from "../terms/terms.js";
import { domainOf, universeOf } from "./domains.js";

/** Knows the declarations around a place that the resolver may not have at present. */
class AtPlace extends Evaluation {
  constructor(
    private readonly place: Place,
    private readonly encoder: Encoder,
  ) {
    super(encoder.store);
  }

  override declarationOf(cell: Cell): Variable | undefined {
    for (let part: Place | undefined = this.place; part; part = part.owner?.place)
      if (part.cell === cell) return part.declaration;
    return super.declarationOf(cell);
  }

  protected override observe(cell: Cell): void {
    const { knowledge, waivers } = this.encoder;
    // What is frozen then differs between products, which places cannot express.
    if (cell.kind === "annotation" && cell.decision === undefined && knowledge.slice.varying.has(cell))
      waivers.push(TRUE);
  }
}

function decisionOn({ cell, type, invented }: Place, { settings, resolved }: Encoder): Value | undefined {
  const { decision } = cell;
  if (decision === undefined || invented || settings.ignored?.(cell)) return undefined;
  const fits =
    !cell.parent || (isShape(decision) && !(decision instanceof Instance)) || valueConforms(decision, type, resolved);
  return fits ? decision : undefined;
}

/** Whether the resolver has a value for this very place now. */
function hasPresentValue({ cell, owner, invented }: Place): boolean {
  const origin = cell.latest?.origin;
  if (!origin || origin.kind === "declaration" || invented) return false;
  const around = owner?.place.cell.latest?.content;
  return !(owner instanceof Shape) || (around instanceof Instance && around.type === owner.type);
}

/** Its value has parts that are decided one by one. */
export function hasParts(place: Place, encoder: Encoder): boolean {
  const { kind } = baseOf(place.type);
  return kind === "compound" || (kind === "collection" && !universeOf(place, encoder));
}

const isThawed = ({ cell }: Place, { settings }: Encoder): boolean => !!settings.thawed?.has(cell);

export function isDecidable(place: Place, encoder: Encoder): boolean {
  const { cell, usage, owner } = place;
  const { asked, present, revisable } = encoder.settings;
  if (baseOf(innermostElementOf(place.type)) === CONSTRAINT) return false;
  const isStructure = /compound|collection/.test(baseOf(place.type).kind);
  if (cell === asked) return !(isStructure && place.isLocked);
  if (isThawed(place, encoder)) return true;
  if (place.isLocked || ((usage.computed || usage.equated === true) && revisable !== "computed")) return false;
  if (present && hasPresentValue(place)) return false;
  const isListed = owner instanceof Listing && owner.writer.kind !== "decision";
  // A set that is chosen as a whole is changed by its members, not by what the model lists.
  return (
    !isListed || (!!revisable && !isStructure && owner.isDense && (!owner.place.choice || !!owner.place.choice.isShape))
  );
}

/** Whether a decision, or the question, is about a part of the place. */
export function holdsDecision(place: Place, encoder: Encoder): boolean {
  const { cell } = place;
  const { asked, ignored } = encoder.settings;
  const type = baseOf(place.type);
  const awaitsType = type.kind === "compound" && type.abstract && place.usage.given === "never";
  if (asked && asked !== cell && asked.isWithin(cell) && !awaitsType) return true;
  if (cell.decisionsInside === 0 || place.invented) return false;
  const counts = (part: Cell): boolean =>
    part.kind !== "annotation" && ((part.decision !== undefined && !ignored?.(part)) || [...part.parts].some(counts));
  return !ignored || [...cell.parts].some(counts);
}

export function admit({ usage }: Place, value: unknown): void {
  if (value === null) usage.nullable = true;
  if (typeof value === "number" || typeof value === "string") (usage.points ??= new Set()).add(value);
}

/** Sets up a new place, but for the choice of a type or length, which is made when the resolver would apply it. */
export function cast(place: Place, encoder: Encoder): void {
  const { circuit, settings } = encoder;
  const { cell, usage } = place;
  encoder.places.push(place);
  if (encoder.store.model.freezes.has(cell.variable)) place.freeze = freezeOf(cell, new AtPlace(place, encoder));
  const decision = (place.decision = decisionOn(place, encoder));
  const isStructure = /compound|collection/.test(baseOf(place.type).kind);
  const isSoft = decision !== undefined && !place.isLocked && (settings.revisable || isThawed(place, encoder));
  const decidable = isDecidable(place, encoder) || (isSoft && isStructure);
  if (isStructure && (!decidable || hasParts(place, encoder))) {
    if (decision === null && !(isSoft && decidable)) place.value = place.fixed = null;
    place.varies = decision !== undefined;
    return;
  }
  if (isStructure && !isSoft && (decision !== undefined || holdsDecision(place, encoder))) {
    if (decision === null) place.value = place.fixed = null;
    place.held = place.varies = true;
    return;
  }
  if (isShape(decision) && !isStructure) return void (place.varies = true);
  if (isSoft) admit(place, decision);
  const domain =
    decidable && (decision === undefined || isSoft || !usage.builtIn) ? domainOf(place, encoder) : undefined;
  const isAssumable = (): boolean => {
    const cases = casesOf(domain!.term, circuit);
    return cases.some(({ value }) => value === decision) && !cases.some(({ value }) => value instanceof Symbolic);
  };
  if (domain && (decision === undefined || isSoft || isAssumable())) {
    const overrides = usage.computed || place.isLocked || (usage.equated === true && !isThawed(place, encoder));
    const decided = cell !== settings.asked && (usage.timed || overrides) ? circuit.input() : TRUE;
    place.choice = { ...domain, decided, optional: overrides };
  } else if (isSoft) place.choice = { term: decision, decided: circuit.input(), optional: true };
  else if (decision !== undefined) place.fixed = decision;
  // A reference without any target stays open, which no product allows.
  else if (decidable) place.choice = { term: MISSING, decided: FALSE };
  place.varies = !!place.choice || decision !== undefined;
  refresh(place, encoder);
}

/** Works out what reading the place gives. */
export function refresh(place: Place, { circuit }: Encoder): void {
  const { fixed, choice, model } = place;
  if (fixed !== undefined) place.value = fixed;
  else place.value = choice && !choice.isShape ? either(choice.decided, choice.term, model, circuit) : model;
}
