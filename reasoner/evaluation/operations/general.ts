/** Operations on any value, on Booleans, on enums and on types. */
import type { GeneralOperationId } from "../../../model/operations/signatures.js";
import { EnumLiteral, targetOf, typeName } from "../../../model/types.js";
import { equal } from "../../state/equality.js";
import { allInstances, allObjects, isGiven } from "../../state/instances.js";
import { hasType, openTypeOf } from "../../state/open-types.js";
import { dynamicType } from "../../state/runtime-type.js";
import { Collection, Instance, TypeValue, Undefined, type Reference, type Value } from "../../state/values.js";
import type { Evaluation } from "../evaluation.js";
import type { Implementation, Site } from "./apply.js";

export type Comparable = number | string | EnumLiteral;

const collators = new Map<string, Intl.Collator>();

export function compare(a: Comparable, b: Comparable, { locale }: Evaluation): number {
  if (a instanceof EnumLiteral) return a.ordinal - (b as EnumLiteral).ordinal;
  if (typeof a === "number") return a - (b as number);
  if (!collators.has(locale)) collators.set(locale, new Intl.Collator(locale));
  return collators.get(locale)!.compare(a, b as string);
}

type Pair = [Comparable, Comparable];

const typeTest =
  (exactly: boolean) =>
  ([value, { type }]: [Value, TypeValue], evaluation: Evaluation, site: Site): Value =>
    hasType(value, type, exactly, evaluation, site.args?.[0].type);

function isDefined(value: Value, evaluation: Evaluation): boolean {
  return value instanceof Instance ? isGiven(value.cell, evaluation) : value !== null && !(value instanceof Undefined);
}

/** Compounds become references, which compare by identity; other references become their values. */
function asObjects(value: Value, evaluation: Evaluation): Value {
  const target = evaluation.follow(value);
  if (target instanceof Instance) return target.cell.reference;
  if (!(target instanceof Collection)) return target;
  const objects = target.items.map((item) =>
    evaluation.nested(undefined, () => asObjects(evaluation.load(item), evaluation)),
  );
  return new Collection(target.kind, objects);
}

function setLocale([, name]: [Value, string], evaluation: Evaluation): Value {
  try {
    evaluation.locale = Intl.getCanonicalLocales(name.replaceAll("_", "-"))[0];
    return name;
  } catch {
    return new Undefined("wrong-type", `'${name}' is not a locale`);
  }
}

export const GENERAL_OPERATIONS: Record<GeneralOperationId, Implementation> = {
  equal: ([a, b]: Value[], evaluation) => equal(a, b, evaluation),
  unequal: ([a, b]: Value[], evaluation) => {
    const same = equal(a, b, evaluation);
    return same instanceof Undefined ? same : !same;
  },
  isDefined: ([value]: Value[], evaluation) => isDefined(value, evaluation),
  ifDefined: ([value]: Value[], evaluation) => {
    if (value instanceof Instance) return isGiven(value.cell, evaluation) || value.cell.missing;
    return value instanceof Undefined ? value : value !== null;
  },
  isUndefined: ([value]: Value[], evaluation) => !isDefined(evaluation.follow(value), evaluation),
  isInvalid: ([value]: Value[]) => value instanceof Undefined && value.isInvalid,
  invalid: () => new Undefined("invalid", "the value is 'invalid'"),
  noResult: ([reason]: string[]) => new Undefined("no-result", reason),
  // The elements are read at once, since the cells hold other values afterwards.
  atPre: ([value]: Value[], evaluation) => asObjects(value, evaluation),
  isNew: ([value]: Value[], evaluation) => {
    const now = evaluation.follow(value);
    const { earlier } = evaluation;
    if (!earlier || !(now instanceof Instance)) return now instanceof Undefined && now;
    const then = earlier.read(now.cell);
    return !(then instanceof Instance && then.type === now.type && isGiven(now.cell, earlier));
  },
  singleton: ([value]: Value[]) => {
    if (value instanceof Undefined && value.isInvalid) return value;
    return new Collection("set", value === null || value instanceof Undefined ? [] : [value]);
  },
  typeOf: ([value]: Value[], evaluation, site) => {
    const open = openTypeOf(value, evaluation);
    if (open) return open.types.length === 1 ? new TypeValue(open.types[0]) : open.cell.missing;
    return new TypeValue(targetOf(dynamicType(value, evaluation, site.args?.[0].type)));
  },
  isTypeOf: typeTest(true),
  isKindOf: typeTest(false),
  asType: ([value, { type }]: [Value, TypeValue], evaluation) => {
    const fits = hasType(value, type, false, evaluation);
    return fits === true ? value : fits || new Undefined("no-result", `the value is not a ${typeName(type)}`);
  },
  // Values are copied whenever they are stored, and a configuration never gains variables.
  copy: ([value]: Value[]) => value,
  locale: (_, evaluation) => evaluation.locale,
  setLocale,
  allInstances: ([{ type }]: TypeValue[], evaluation) => allInstances(type, evaluation),
  allObjects: ([{ type }]: TypeValue[], evaluation) => allObjects(type, evaluation),
  asObjects: ([value]: Value[], evaluation) => asObjects(value, evaluation),
  variableName: ([{ target }]: Reference[]) => target.name,
  qualifiedName: ([{ target }]: Reference[]) => target.path.replaceAll(".", "::"),
  ordinal: ([literal]: EnumLiteral[]) => literal.ordinal,
  less: ([a, b]: Pair, evaluation) => compare(a, b, evaluation) < 0,
  atMost: ([a, b]: Pair, evaluation) => compare(a, b, evaluation) <= 0,
  greater: ([a, b]: Pair, evaluation) => compare(a, b, evaluation) > 0,
  atLeast: ([a, b]: Pair, evaluation) => compare(a, b, evaluation) >= 0,
  lesserOf: ([a, b]: Pair, evaluation) => (compare(a, b, evaluation) <= 0 ? a : b),
  greaterOf: ([a, b]: Pair, evaluation) => (compare(a, b, evaluation) >= 0 ? a : b),
  compareTo: ([a, b]: Pair, evaluation) => Math.sign(compare(a, b, evaluation)),
  not: ([a]: boolean[]) => !a,
  xor: ([a, b]: boolean[]) => a !== b,
  iff: ([a, b]: boolean[]) => a === b,
  warning: ([holds]: Value[], evaluation, { span }) => {
    if (holds === false) (evaluation.notes ??= []).push({ kind: "warning", span });
    return true;
  },
  booleanText: ([a]: boolean[]) => String(a),
  countTrue: (flags: boolean[]) => flags.filter(Boolean).length,
};
