/**
 * A place is a cell in every product at once. A cell whose type is open has several shapes, each with places of its
 * own for the slots, so `disk.price` can be two places: one for an Ssd and one for an Hdd.
 */
import type { Freeze, Variable } from "../../../model/declarations.js";
import type { Span } from "../../../model/source.js";
import type { CompoundType, Type } from "../../../model/types.js";
import { TRUE, type Literal } from "../../search/circuit.js";
import type { Cell } from "../../state/cell.js";
import type { Rule } from "../../state/rule.js";
import type { Time } from "../../state/time.js";
import type { Value } from "../../state/values.js";
import type { Origin } from "../../state/version.js";
import type { Part } from "../parts.js";
import { List, MISSING, Symbolic, type Sum, type Term, type TermFrame } from "./terms.js";
import type { Usage } from "./usage.js";

/** Places and tasks that have a bearing on each other share a root, by union and find. */
export interface Linked {
  link: Linked | undefined;
}

export function rootOf(start: Linked): Linked {
  let root = start;
  while (root.link) root = root.link;
  for (let member = start, next; (next = member.link); member = next) member.link = root;
  return root;
}

export function join(a: Linked, b: Linked): void {
  const first = rootOf(a);
  const second = rootOf(b);
  if (first !== second) first.link = second;
}

/** Who offers a value. */
export interface Writer extends Pick<Origin, "kind" | "rank" | "whole" | "span" | "rule"> {
  readonly job: Job;
  readonly time: Time;
  /** The value reads a variable. */
  readonly computed: boolean;
  /** It stands for a decision that a question may make, not for one that was made. */
  readonly invented?: boolean;
}

/** A write that takes effect where `when` holds. In any one product, ranks never fall from one to the next. */
export interface Write {
  readonly when: Literal;
  readonly content: Term;
  /** The value as it was assigned. */
  readonly written: Term;
  readonly writer: Writer;
}

/** A value for a place, whether it is taken or not. */
export interface Offer {
  readonly place: Place;
  readonly when: Literal;
  readonly value: Term;
  readonly writer: Writer;
}

/** What a decision may do to a place. */
export interface Choice {
  /** Where this does not hold, the place is left to the model. */
  readonly decided: Literal;
  /** The decided value. */
  readonly term: Term;
  /** For a wide Integer: the digits of its distance from the least value, lowest first. */
  readonly digits?: { readonly bits: readonly Literal[]; readonly sum: Sum };
  /** The decided structure is one that is not encoded. */
  readonly beyond?: Literal;
  /** It is decided by its type or length, which the model's writers see, rather than by a value that hides theirs. */
  readonly isShape?: boolean;
  /** It may also be left without a value. */
  readonly optional?: boolean;
}

export class Place extends Symbolic implements Linked {
  link: Linked | undefined;
  /** Kept by `Space.partOf`. */
  part: Part | undefined;
  writes: readonly Write[] = [];
  /** The value that the model has given it so far. */
  model: Term = MISSING;
  /** What reading it gives. */
  value: Term = MISSING;
  choice: Choice | undefined;
  /** The value of a decision that is built in. */
  fixed: Term | undefined;
  /** It is not the same in all products, or not as the resolver has it now. */
  varies = false;
  freeze: Freeze | undefined;
  /** The constant that it is, or is part of. */
  readonly constant: Place | undefined;
  /** The rules that can write and have read it, each with the number of writes before its first read. */
  readers: Map<Job, number> | undefined;
  /** Everyone who has offered it a value, also one that is undefined so far. */
  writers: Writer[] | undefined;
  /** The rules that run again when it gets a new shape, or when an importer overrides their assignment. */
  watchers: Set<Job> | undefined;
  /** Where it has the value that it has now: that of its decision, else of its default or assignment. */
  keeps: Literal | undefined;
  /** Where it has the value that the model gives it without a conflict. */
  followsModel: Literal | undefined;
  /** Where it is part of the product. */
  there: Literal = TRUE;
  /** The user's decision on it, if that counts. */
  decision: Value | undefined;
  /** It keeps its type or members only because of a decision or a question about a part of it. */
  held = false;
  /** It is part of structure that only a question's decision brings about. */
  readonly invented: boolean;

  constructor(
    readonly cell: Cell,
    readonly type: Type,
    readonly declaration: Variable | undefined,
    readonly usage: Usage,
    readonly owner?: Holder,
    /** For an element: whether its container has it. */
    readonly listed: Literal = TRUE,
  ) {
    super();
    this.constant = declaration?.constant ? this : owner?.place.constant;
    this.invented = !!owner && (!!owner.writer.invented || owner.place.invented);
  }

  get isLocked(): boolean {
    return !!(this.freeze ?? this.constant);
  }

  isWithin(holder: Holder): boolean {
    return !!this.owner && (this.owner === holder || this.owner.place.isWithin(holder));
  }
}

/** A compound that lives in a place. */
export class Shape extends Symbolic {
  readonly slots = new Map<string, Place>();
  /** The same compound while it has its slots but no value. */
  readonly blank: Blank = new Blank(this);

  constructor(
    readonly place: Place,
    readonly type: CompoundType,
    readonly writer: Writer,
  ) {
    super();
  }
}

export class Blank extends Symbolic {
  constructor(readonly shape: Shape) {
    super();
  }
}

/** A container that lives in a place; its entries are places. */
export class Listing extends List {
  constructor(
    readonly place: Place,
    readonly writer: Writer,
    ...list: ConstructorParameters<typeof List>
  ) {
    super(...list);
  }
}

type Holder = Shape | Listing;

export const shapeIn = (term: Term): Shape | undefined =>
  term instanceof Blank ? term.shape : term instanceof Shape ? term : undefined;

/** All the values of a place that no comparison in the model tells apart: a gap between numbers, or any other text. */
export class StandIn extends Symbolic {
  constructor(
    readonly place: Place,
    readonly kind: "integer" | "real" | "string" | "any",
    /** The bounds of a gap: included for Integers, excluded for Reals. */
    readonly low = -Infinity,
    readonly high = Infinity,
    /** The length of a text, if the model asks for it. */
    readonly length?: Sum,
  ) {
    super();
  }
}

/** One rule in all products at once. */
export class Job implements Linked {
  link: Linked | undefined;
  /** Kept by `Space.partOf`. */
  part: Part | undefined;
  /** The places that any of its runs read. */
  reads: Place[] = [];
  /** The cells that it read outside the encoded part, where values are constants. */
  constants: Cell[] | undefined;
  /** The offers of its last run. */
  offers: Offer[] | undefined;
  /** Where its last run is false. */
  violated: Literal | undefined;
  /** Where it rests on something that is left free. */
  loose: Literal[] | undefined;
  /** What it read is not known in full. */
  blind = false;
  varies = false;
  /** Some operation in it can end in an error. */
  mayFail = false;
  runs = 0;
  /** Its encoding is right only if it does not run again. */
  runsOnce = false;
  /** For an explanation: it writes only where this holds. */
  enabled: Literal = TRUE;
  due: Time | undefined;
  /** The ranges that its last run demands of Integers. */
  bounds: { readonly place: Place; readonly low: number; readonly high: number }[] | undefined;
  /** The `==` that hold in every product, each as its two sides. */
  equations: { readonly place: Place; readonly inputs: readonly Place[]; readonly bare: boolean }[] | undefined;

  constructor(
    /** Absent for an expression that a question brings. */
    readonly rule: Rule | undefined,
    readonly span: Span,
    /** For a rule of the encoded part: its locals, the place that it gives a default, and what it lasts as long as. */
    readonly setting?: {
      readonly frame: TermFrame;
      readonly target?: Place;
      readonly subject?: { readonly place: Place; readonly content: Term; readonly when?: Literal };
    },
  ) {}

  noteRead(place: Place): void {
    const { reads } = this;
    if (reads.at(-1) === place) return;
    // Most jobs read one or two places, and an array that is pushed to makes room for many.
    if (reads.length < 2) this.reads = reads.length === 0 ? [place] : [reads[0], place];
    else reads.push(place);
  }

  get canWrite(): boolean {
    return !!this.rule && this.rule.phase !== "check";
  }
}
