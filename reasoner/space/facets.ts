/**
 * Products differ if their values do, and two ways to decide can lead to the same values. A facet is one thing that
 * can differ: the value of a cell, its type or length, one member of a set, or one digit of a number.
 */
import { baseOf, isUnique } from "../../model/types.js";
import { FALSE, not, TRUE, type Literal } from "../search/circuit.js";
import type { Cell } from "../state/cell.js";
import { Reference, Undefined } from "../state/values.js";
import type { Encoder } from "./encoding/encoder.js";
import { densely } from "./encoding/positions.js";
import { supportOf } from "./parts.js";
import type { Space } from "./space.js";
import { Listing, Place, Shape, shapeIn } from "./terms/places.js";
import { bitsOf, coarse } from "./terms/sums.js";
import { casesOf, Claim, List, mapCases, MISSING, Sum, Symbolic, UNKNOWN, whenCase, type Term } from "./terms/terms.js";

export interface Facet {
  readonly cell: Cell;
  /** One of the places that it comes from. */
  readonly place: Place;
  readonly kind: "value" | "type" | "length" | "member" | "digit";
  /** The member, or the position of the digit. */
  readonly about?: Term;
  /** At most one holds; none does where the cell is not there. */
  readonly cases: readonly { readonly when: Literal; readonly value: Term }[];
}

const isEndless = ({ type }: Place): boolean => /^(integer|real|string|any)$/.test(baseOf(type).kind);

/** Free text and numbers that no constraint reads. Questions leave them as they are. */
export function idlePlaces(space: Space): Set<Place> {
  const candidates = space.places.filter(
    (place) => place.choice && isEndless(place) && !place.usage.nullable && !place.invented,
  );
  const inContainers = space.places.filter(
    (place) =>
      place.choice && isEndless(place) && !place.usage.nullable && place.invented && place.owner instanceof Shape,
  );
  if (candidates.length + inContainers.length === 0) return new Set();
  const jobs = [...space.requirements.filter(({ kind }) => kind !== "inherent"), ...space.goals].map(({ job }) => job);
  const structure = space.places.filter(
    ({ type, writers }) => writers && /compound|collection|constraint/.test(baseOf(type).kind),
  );
  const quarrels = space.requirements.flatMap(({ kind, place }) => (kind !== "inherent" && place ? [place] : []));
  const { places: needed } = supportOf([...jobs.flatMap(({ reads }) => reads), ...structure, ...quarrels]);
  // Where the model's own writers disagree, a decision is needed to settle that.
  const isSettled = (place: Place): boolean => !place.writers || place.followsModel !== FALSE;
  const isElement = (place: Place): boolean => place.owner instanceof Listing && place.owner.writer.kind === "decision";
  return new Set(
    [...candidates, ...inContainers].filter((place) => !needed.has(place) && isSettled(place) && !isElement(place)),
  );
}

/** The places that tell products apart: the choices, and what is computed from one that may be left alone. Helpers never do. */
export function distinguishing(space: Space, idle: ReadonlySet<Place>): (place: Place) => boolean {
  const canDrift = space.places.some(({ choice }) => choice && choice.decided !== TRUE);
  return (place) => {
    if (place.cell.variable.auxiliary) return false;
    if (place.choice || !canDrift || !place.varies) return !!place.choice && !idle.has(place);
    const inputs = [...supportOf([place]).places];
    return !inputs.some((input) => idle.has(input)) && inputs.some(({ choice }) => choice && choice.decided !== TRUE);
  };
}

class FacetFinder {
  readonly found: Facet[] = [];

  constructor(
    private readonly encoder: Encoder,
    private readonly counts: (place: Place) => boolean,
    private readonly signed: boolean,
  ) {}

  visit(cell: Cell, item: Term): void {
    const { encoder } = this;
    const { circuit } = encoder;
    const places = item instanceof Place ? [item] : encoder.placesIn(item).map(({ value }) => value);
    const place = places.find(this.counts);
    if (places.length === 0) return;
    const term =
      item instanceof Place
        ? item.value
        : mapCases(item, circuit, (one) => (one instanceof Place ? one.value : MISSING));
    const cases = casesOf(term, circuit);
    const add = (kind: Facet["kind"], parts: Facet["cases"], about?: Term): void => {
      if (place) this.found.push({ cell, place, kind, cases: parts, about });
    };
    const lists = cases.flatMap(({ when, value }) => (value instanceof List ? [{ when, list: value }] : []));
    const shapes = cases.flatMap(({ when, value }) =>
      shapeIn(value) ? [{ when, shape: shapeIn(value)!, value }] : [],
    );
    if (lists.length + shapes.length === 0) return place && this.scalar(term, item === place ? place : undefined, add);

    const rest = cases.filter(
      ({ value }) => value === null || value === UNKNOWN || (value instanceof Undefined && item instanceof Place),
    );
    const types = [...new Set(shapes.map(({ shape }) => shape.type))];
    const isMembers =
      lists.length > 0 &&
      lists.every(({ list }) => isUnique(list.kind) && list.entries.every(({ value }) => this.isAtomic(value)));
    if (shapes.length > 0) {
      const typed = types.map((type) => ({
        when: whenCase(term, circuit, (one) => one instanceof Shape && one.type === type),
        value: shapes.find(({ shape }) => shape.type === type)!.shape,
      }));
      add("type", [...typed, ...rest]);
      for (const name of new Set(types.flatMap(({ slots }) => [...slots.keys()])))
        this.visit(
          cell.slot(name),
          mapCases(term, circuit, (one) => shapeIn(one)?.slots.get(name) ?? MISSING),
        );
    } else if (isMembers) {
      if (rest.length > 0) add("value", rest);
      if (place)
        for (const [member, when] of this.membersOf(lists))
          add(
            "member",
            [
              { when: not(when), value: false },
              { when, value: true },
            ],
            member,
          );
    } else {
      const longest = Math.max(...lists.map(({ list }) => list.entries.length));
      const elements = Array.from({ length: longest }, (_, i) =>
        mapCases(term, circuit, (one) => (one instanceof List ? densely(one, encoder).at(i, MISSING) : MISSING)),
      );
      const reaches = [
        circuit.any(lists.map(({ when }) => when)),
        ...elements.map((element) => whenCase(element, circuit, (one) => one instanceof Place)),
        FALSE,
      ];
      add("length", [
        ...reaches.slice(1).map((longer, i) => ({ when: circuit.and(reaches[i], not(longer)), value: i })),
        ...rest,
      ]);
      elements.forEach((element, i) => this.visit(cell.element(i), element));
    }
  }

  private isAtomic(item: Term): boolean {
    return casesOf(item instanceof Place ? item.value : item, this.encoder.circuit).every(
      ({ value }) =>
        !(value instanceof Symbolic) && (typeof value !== "object" || value === null || !("items" in value)),
    );
  }

  private membersOf(lists: readonly { when: Literal; list: List }[]): Map<Term, Literal> {
    const { circuit } = this.encoder;
    const members = new Map<Term, Literal>();
    for (const { when, list } of lists) {
      for (const entry of list.entries) {
        for (const one of casesOf(entry.value instanceof Place ? entry.value.value : entry.value, circuit))
          members.set(
            one.value,
            circuit.or(members.get(one.value) ?? FALSE, circuit.all([when, entry.when, one.when])),
          );
      }
    }
    return members;
  }

  private scalar(
    term: Term,
    place: Place | undefined,
    add: (kind: Facet["kind"], cases: Facet["cases"], about?: Term) => void,
  ): void {
    const { circuit } = this.encoder;
    const isWide = casesOf(term, circuit).some(({ value }) => value instanceof Sum);
    const cases = casesOf(isWide ? coarse(term, circuit) : term, circuit).filter(
      ({ value }) => !(value instanceof Claim),
    );
    const wide = cases.find(({ value }) => value instanceof Sum);
    if (!wide || cases.length > 1)
      add(
        "value",
        cases.filter(({ value }) => !(value instanceof Undefined)),
      );
    if (!wide) return;
    const own = place?.choice?.digits;
    const digits =
      own?.sum === wide.value && !this.signed
        ? own.bits.toReversed()
        : bitsOf(wide.value as Sum, circuit).bits.toReversed();
    digits.forEach((digit, i) => {
      const when = circuit.and(wide.when, digit);
      add(
        "digit",
        [
          { when: not(when), value: false },
          { when, value: true },
        ],
        digits.length - 1 - i,
      );
    });
  }
}

/** The facets of the places that count, in and below the cells. With `signed`, digits are those of two's complement. */
export function facetsOf(
  space: Space,
  counts: (place: Place) => boolean,
  cells?: Iterable<Cell>,
  signed = false,
): Facet[] {
  return space.extend((encoder) => {
    const finder = new FacetFinder(encoder, counts, signed);
    for (const cell of cells ?? encoder.roots.keys()) finder.visit(cell, encoder.itemAt(cell));
    return finder.found;
  });
}

/** The members of a set have no order, so of all the ways to list them only the ascending one counts. */
export function orderedMembers(space: Space, counts: (place: Place) => boolean): Literal[] {
  const { circuit } = space;
  const literalsOf = (element: Place): Literal[] =>
    space.extend((encoder) => {
      const finder = new FacetFinder(encoder, counts, false);
      finder.visit(element.cell, element);
      // Sorting would change what such references point to.
      const pointsInside = finder.found.some(({ cases, about }) =>
        [about, ...cases.map(({ value }) => value)].some(
          (value) => value instanceof Reference && value.target.isWithin(element.cell.parent!),
        ),
      );
      return pointsInside ? [] : finder.found.flatMap(({ cases }) => cases.map(({ when }) => when));
    });
  return space.places.flatMap(({ choice, value: term }) =>
    (choice?.isShape ? casesOf(term, circuit) : []).flatMap(({ value: list }) => {
      if (!(list instanceof Listing) || !isUnique(list.kind) || !list.writer.invented) return [];
      const rows = list.entries.map(({ value }) => literalsOf(value as Place));
      return rows.slice(1).map((later, i) => {
        const earlier = rows[i].length === later.length ? rows[i] : [];
        const ascending = earlier.reduceRight(
          (rest, digit, k) => circuit.choose(circuit.xor(digit, later[k]), later[k], rest),
          TRUE,
        );
        return circuit.or(not((list.entries[i + 1].value as Place).there), ascending);
      });
    }),
  );
}
