/**
 * How the compiler checks paths and values against the `Values` of a configuration. A literal is refused only if it is
 * certain to be wrong. A `string`, a pattern such as `${string}.port` and a type parameter are left to the run time.
 */
import type { Cause } from "./conflicts.js";
import type { Change } from "./decisions.js";
import type { Option } from "./questions.js";
import type { PlainValue } from "./values.js";

/** What `options` gives for a variable whose values have the type `Value`. */
export type OptionOf<Value> = Extract<
  PlainValue extends Value
    ? Option
    : Typing.Offered<Value> | { readonly $unknown: Typing.Offered<Value>; readonly because: readonly Cause[] },
  Option
>;

/** The workings of the checks. They are named so that declarations can mention them, and programs need none of them. */
// eslint-disable-next-line @typescript-eslint/no-namespace -- one public name in place of many
export declare namespace Typing {
  type Offered<Value> = Value extends number
    ? Value | Extract<Option, { $range: unknown } | { $between: unknown }>
    : Value extends boolean | string | null
      ? Value | (string extends Value ? Extract<Option, { $except: unknown }> : never)
      : Value extends readonly (infer Element)[]
        ? { readonly $member: Extract<Element, PlainValue>; readonly required: boolean } | { readonly $length: number }
        : Value extends { $ref: string }
          ? { readonly $ref: string }
          : { readonly $type: "$type" extends keyof Value ? Value["$type"] & string : string };

  /** An array that can be searched for any option. */
  interface Options<Value> extends Array<OptionOf<Value>> {
    includes(option: Option, from?: number): boolean;
    indexOf(option: Option, from?: number): number;
  }

  type Decidable<Value> =
    Value | OptionOf<Value> | (Value extends readonly (infer Element)[] ? { readonly $member: Element } : never);

  /** The type of the values at a path: `never` if there is no such path, and `PlainValue` if that cannot be told. */
  type ValueAt<Values, Path extends string> = string extends Path
    ? PlainValue
    : Path extends keyof Values
      ? Values[Path]
      : Record<never, never> extends Record<Path, 0>
        ? PlainValue
        : Follow<Values, Path, "", never, never>;

  /** Takes a path that `Values` does not list step by step. `Around` has the path and type of each step taken. */
  type Follow<Values, Rest extends string, Done extends string, Held, Around> = string extends Rest
    ? PlainValue
    : Rest extends ""
      ? Held
      : FirstStep<Rest> extends infer Step extends string
        ? Rest extends `${Step}${infer Later}`
          ? Follow<
              Values,
              Later,
              `${Done}${Step}`,
              `${Done}${Step}` extends keyof Values
                ? Values[`${Done}${Step}`]
                : [Held] extends [never]
                  ? never
                  : Part<Held, Step> | Annotation<Values, Around, Step>,
              Around | [Done, Held]
            >
          : never
        : never;

  /** Such as `db`, `.port` or `[0]`. */
  type FirstStep<Rest extends string, Step extends string = ""> = Rest extends `${infer Next}${infer Later}`
    ? Next extends "." | "["
      ? Step extends ""
        ? FirstStep<Later, Next>
        : Step
      : FirstStep<Later, `${Step}${Next}`>
    : Step;

  /** What a reference leads to is not in its type. */
  type Part<Held, Step> = PlainValue extends Held
    ? PlainValue
    : Held extends { $ref: string }
      ? PlainValue
      : Held extends readonly (infer Element)[]
        ? Step extends `[${number}]`
          ? Element
          : never
        : Held extends object
          ? Step extends `.${infer Slot extends keyof Held & string}`
            ? Exclude<Held[Slot], undefined>
            : never
          : never;

  /** A slot or an element has the annotations of what is around it. */
  type Annotation<Values, Around, Step extends string> = Around extends [infer Outer extends string, infer Held]
    ? `${Outer}${Step}` extends keyof Values
      ? [Part<Held, Step>] extends [never]
        ? Values[`${Outer}${Step}`]
        : never
      : never
    : never;

  /** Whether a value of the type `Given` can be one of the type `Value`, as far as four levels show. */
  type Fits<Given, Value, Depth extends string = ""> = [Value] extends [never]
    ? false
    : Depth extends "...."
      ? true
      : PlainValue extends Value
        ? true
        : PlainValue extends Given
          ? true
          : true extends Overlap<Given, Decidable<Value>, `${Depth}.`>
            ? true
            : false;

  type Overlap<Given, Value, Depth extends string> = Given extends Value | null | { $undefined: unknown }
    ? true
    : Value extends Given
      ? true
      : Given extends readonly unknown[]
        ? Value extends readonly (infer Element)[]
          ? false extends { [Index in keyof Given]: Fits<Given[Index], Element, Depth> }[number]
            ? false
            : true
          : false
        : [Given, Value] extends [object, object]
          ? false extends {
              [Key in keyof Given]-?: string extends Key
                ? true
                : Key extends keyof Value
                  ? Fits<Given[Key], Value[Key], Depth>
                  : undefined extends Given[Key]
                    ? true
                    : false;
            }[keyof Given]
            ? false
            : true
          : false;

  type Exists<Values, Path extends string> = Path extends unknown
    ? [ValueAt<Values, Path>] extends [never]
      ? false
      : true
    : never;

  /** An interface, such as that of a compound, is no `PlainValue` to the compiler. */
  type AnyChange = Change | { readonly path: string; readonly value: PlainValue | object };

  type ChangeFits<Values, One extends AnyChange> = One extends { readonly value: unknown }
    ? Fits<One["value"], ValueAt<Values, One["path"]>>
    : Exists<Values, One["path"]>;

  /**
   * `never` if a check gave `false`, else `unknown`. While a check waits for a type parameter, the compiler takes the
   * index for its constraint, from which it leaves a branch of `any` out; so generic code passes.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- see above
  type Passed<Checks> = { passed: unknown; [failed: number]: never }[[Checks] extends [true] ? "passed" : any];

  /**
   * The compiler compares generic methods with `any` for their parameters. With this their values follow suit, so that
   * every `Configuration<Values>` is a `Configuration`.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- see above
  type Erased<Path> = unknown extends Path ? any : never;

  /** The listed paths are named too, for an editor to offer and for the compiler's message. */
  type PathIn<Values, Path extends string> = (keyof Values & string) | (Path & Passed<Exists<Values, Path>>);
}
