/**
 * What a cell says about its place, as facts of the form "this expression has this value". A number or a reference is
 * one fact. A structure is several: `{a, b}` for a set says that its size is 2, that it includes a and that it includes b.
 */
import { ResolventError } from "../../../model/diagnostics.js";
import type { Expression, Table } from "../../../model/expression.js";
import { beyondLimit, type Limits } from "../../../model/limits.js";
import { didYouMean } from "../../../model/suggestion.js";
import {
  baseOf,
  BOOLEAN,
  conforms,
  EnumLiteral,
  familyOf,
  innermostElementOf,
  INTEGER,
  isNumeric,
  NULL,
  referenceTo,
  typeName,
  type CollectionType,
  type CompoundType,
  type Type,
} from "../../../model/types.js";
import { isRecord, showPlain } from "../../../reasoner/state/plain-values.js";
import type { PlainValue } from "../../api/values.js";
import { typedValue, type ValueShape } from "../../reading/typed-text.js";
import { marksFor, numberWith, type DecimalMark } from "./numbers.js";
import { applied, elementOf, slotOf, typeTest, type Place, type Places } from "./places.js";

type Listed = Table["values"][number][number];

interface Entry {
  readonly value: Listed;
  /** The same for equal values. */
  readonly key: unknown;
}

export interface Fact extends Entry {
  readonly about: Pick<Place, "path" | "expression">;
}

interface CellContext {
  readonly places: Places;
  readonly limits: Limits;
  /** The one that the file shows, if it does. */
  readonly decimalMark: () => DecimalMark | undefined;
  /** The file is of a kind that spreadsheets write where the comma is the decimal mark. */
  readonly localized: boolean;
}

/** Spreadsheets translate the two words. */
const TRUE = /^(wahr|vrai|verdadero|verdadeiro|vero|waar)$/i;
const FALSE = /^(falsch|faux|falso|onwaar)$/i;

const invalid = (message: string): ResolventError => new ResolventError("invalid-value", message);
const ambiguous = (message: string): ResolventError => new ResolventError("ambiguous-value", message);

function choices(names: readonly string[], given: PlainValue): string {
  const listed = `(${names.slice(0, 12).join(", ")}${names.length > 12 ? ", ..." : ""}), not ${showPlain(given)}`;
  return listed + (typeof given === "string" ? didYouMean(given, names) : "");
}

function constant(value: boolean | number | string | null | EnumLiteral, type: Type, { span }: Expression): Entry {
  return { value: { kind: "constant", value, type, span }, key: value };
}

function fact(path: string, expression: Expression, value: boolean | number): Fact {
  return { about: { path, expression }, ...constant(value, expression.type, expression) };
}

function shapeOf(declared: Type): ValueShape {
  const type = baseOf(declared);
  switch (type.kind) {
    case "enum":
      return { kind: "enum", literals: [...type.literals.keys()] };
    case "collection":
      return { kind: "sequence", element: shapeOf(type.element) };
    default:
      return { kind: type.kind as "any" };
  }
}

export class CellReader {
  private readonly type: ValueShape;

  constructor(
    private readonly place: Place,
    private readonly context: CellContext,
  ) {
    this.type = shapeOf(place.expression.type);
  }

  /** Throws a ResolventError if the text is no value of the place. */
  read(cell: string): Fact[] {
    const text = cell.trim();
    if (text === "*") return [];
    if (text === "") throw invalid("the cell is empty; write a value, or * for any value");
    return this.facts(this.place, this.plain(text), 0);
  }

  private plain(text: string): PlainValue {
    const { type, place, context } = this;
    const marks = isNumeric(place.expression.type) ? marksFor(text) : [];
    if (marks.length > 0) {
      const usual = !context.localized && type.kind === "real" && text.includes(".") ? "." : undefined;
      const mark = marks.length === 1 ? marks[0] : (context.decimalMark() ?? usual);
      if (mark) return numberWith(mark, text);
      const [small, large] = marks.map((one) => numberWith(one, text)).sort((a, b) => Math.abs(a) - Math.abs(b));
      const decimals = type.kind === "real" ? `, or ${text}0 for the decimals` : "";
      throw ambiguous(`'${text}' could be ${small} or ${large}; write it without a thousands separator${decimals}`);
    }
    if (type.kind === "boolean" && (TRUE.test(text) || FALSE.test(text))) return TRUE.test(text);
    const couldBeText = type.kind === "enum" ? type.literals.includes(text) : type.kind === "string" && text !== "null";
    if (/^null$/i.test(text) && couldBeText)
      throw ambiguous(`${text} could be a word or no value; put it in single quotes for the word`);
    if (text === "null") return null;
    if (type.kind === "any" && /^(true|false|[+-]?[\d.,]+|[[{].*)$/is.test(text))
      throw ambiguous(`${place.path} has the type Any, so only text can be listed for it; put this in single quotes`);
    return typedValue(text, type, place.path);
  }

  private facts(place: Place, plain: PlainValue, depth: number): Fact[] {
    const { path, expression } = place;
    const { limits } = this.context;
    if (depth > limits.nesting) throw new ResolventError("limit", beyondLimit("this value", limits, "nesting"));
    // A value that was read from a configuration holds these too, and they say nothing.
    const isRule = baseOf(innermostElementOf(expression.type)).kind === "constraint";
    if (depth > 0 && (isRule || (isRecord(plain) && plain.$undefined === true))) return [];
    const type = baseOf(expression.type);
    if (type.kind !== "compound" && type.kind !== "collection") {
      const { key, value } = this.entry(plain, expression.type, place);
      return [{ about: place, key, value }];
    }
    if (plain === null) {
      const isNull = applied("equal", BOOLEAN, expression, constant(null, NULL, expression).value);
      return [fact(`${path} is null`, isNull, true)];
    }
    if (type.kind === "compound" && isRecord(plain)) return this.compound(place, type, plain, depth);
    if (type.kind === "collection" && Array.isArray(plain)) return this.container(place, type, plain, depth);
    throw invalid(`${path} takes ${typeName(type)}, not ${showPlain(plain)}`);
  }

  /** A slot that is not named may have any value. */
  private compound(place: Place, declared: CompoundType, plain: Record<string, PlainValue>, depth: number): Fact[] {
    const { $type = declared.name, ...slots } = plain;
    const concrete = familyOf(declared).filter((type) => !type.abstract);
    const qualified = ({ project, name }: CompoundType): string => `${project?.name}::${name}`;
    const type = concrete.find((one) => $type === one.name || $type === qualified(one));
    const names = concrete.map(({ name }) => name);
    if (!type) throw invalid(`${place.path} takes a type of ${declared.name} ${choices(names, $type)}`);
    return [
      fact(`${place.path} is ${qualified(type)}`, typeTest("isTypeOf", place.expression, type), true),
      ...Object.entries(slots).flatMap(([name, value]) => {
        if (!type.slots.has(name))
          throw invalid(`${type.name} has no slot '${name}'${didYouMean(name, type.slots.keys())}`);
        return this.facts(slotOf(place, name), value, depth + 1);
      }),
    ];
  }

  private container(place: Place, type: CollectionType, items: readonly PlainValue[], depth: number): Fact[] {
    const { path, expression } = place;
    const size = fact(`${path} has size`, applied("size", INTEGER, expression), items.length);
    const { kind } = baseOf(type.element);
    if (type.collection !== "set" || kind === "compound" || kind === "collection")
      return [size, ...items.flatMap((item, i) => this.facts(elementOf(place, i), item, depth + 1))];
    const members = items.map((item) => {
      const { key, value } = this.entry(item, type.element, place);
      const name = key instanceof EnumLiteral ? key.name : key;
      return fact(`${path} includes ${JSON.stringify(name)}`, applied("includes", BOOLEAN, expression, value), true);
    });
    if (new Set(members.map(({ about }) => about.path)).size < members.length)
      throw invalid(`${path} is a set, but a member is listed twice`);
    return [size, ...members];
  }

  private entry(plain: PlainValue, declared: Type, { path, expression }: Place): Entry {
    const type = baseOf(declared);
    if (type.kind === "constraint") throw invalid(`${path} is a Constraint, which a table cannot list`);
    if (plain === null) return constant(null, NULL, expression);
    if (type.kind === "enum") {
      const prefixes = ["", `${type.project.name}::${type.name}::`, `${type.name}::`, `${type.name}.`];
      const literal = prefixes
        .map((prefix) => typeof plain === "string" && plain.startsWith(prefix) && plain.slice(prefix.length))
        .map((name) => (name === false ? undefined : type.literals.get(name)))
        .find((found) => found);
      if (literal) return constant(literal, type, expression);
      throw invalid(`${path} takes ${type.name} ${choices([...type.literals.keys()], plain)}`);
    }
    const target = isRecord(plain) ? plain.$ref : plain;
    if (type.kind === "reference" && typeof target === "string") {
      const found = this.context.places.find(target, expression.span);
      const held = found.expression.type;
      if (found.indirect) throw invalid(`${found.path} lies behind a reference; write the path of the target itself`);
      // A variable may hold a refinement of its declared type.
      if (!conforms(held, type.target) && !(baseOf(held).kind === "compound" && conforms(type.target, held)))
        throw invalid(`${path} refers to ${typeName(type.target)}, but ${found.path} is ${typeName(held)}`);
      const { span } = expression;
      return { value: { kind: "refBy", target: found.expression, type: referenceTo(held), span }, key: found.path };
    }
    if (typeof plain === "number" && (type.kind === "integer" ? Number.isSafeInteger : Number.isFinite)(plain)) {
      if (isNumeric(type)) return constant(plain + 0, type, expression);
    } else if (typeof plain === "string" || typeof plain === "boolean") {
      if (type.kind === typeof plain || type.kind === "any") return constant(plain, type, expression);
    }
    throw invalid(`${path} takes ${typeName(type)}, not ${showPlain(plain)}`);
  }
}
