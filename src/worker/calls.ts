/** The calls of a configuration as promises. Their types are inferred from `Configuration`, and so follow it. */
import type { Configuration, PlainValue, Typing, WhyNot } from "../index.js";
import type { State } from "./protocol.js";

/** The members that are not simply forwarded. */
type Local = keyof State | "model" | "subscribe" | "getSnapshot" | "solutions";

/** Unlike a mapped type, this keeps a function's type parameters, which tie a value to its path. */
const promised = <Args extends unknown[], Result>(
  call: (...args: Args) => Result,
): ((...args: Args) => Promise<Result>) => call as (...args: Args) => Promise<Result>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the inferred type is the purpose
export function callsOf<Values>(send: (name: string, args: unknown[]) => Promise<unknown>) {
  const remote = new Proxy({} as Configuration<Values>, {
    get:
      (_, name: string) =>
      (...args: unknown[]) =>
        send(name, args),
  });
  return {
    get: promised(remote.get),
    values: promised(remote.values),
    variable: promised(remote.variable),
    variables: promised(remote.variables),
    why: promised(remote.why),
    evaluate: promised(remote.evaluate),
    decide: promised(remote.decide),
    choose: promised(remote.choose),
    retract: promised(remote.retract),
    // Inferring the types of `apply` and `whyNot` takes the compiler too deep, so they are instantiated.
    apply: <const Changes extends readonly Typing.AnyChange[], Path extends string = string>(
      ...args: Parameters<typeof remote.apply<Changes, Path>>
    ) => send("apply", args) as Promise<void>,
    undo: promised(remote.undo),
    redo: promised(remote.redo),
    options: promised(remote.options),
    whyNot: <Path extends string = string, const Given extends PlainValue | object = PlainValue>(
      ...args: Parameters<typeof remote.whyNot<Path, Given>>
    ) => send("whyNot", args) as Promise<WhyNot>,
    repairs: promised(remote.repairs),
    complete: promised(remote.complete),
    prove: promised(remote.prove),
    count: promised(remote.count),
    optimize: promised(remote.optimize),
    bounds: promised(remote.bounds),
    sample: promised(remote.sample),
    analyze: promised(remote.analyze),
    explain: promised(remote.explain),
    save: promised(remote.save),
    restore: promised(remote.restore),
    toIvml: promised(remote.toIvml),
    toFeatureIde: promised(remote.toFeatureIde),
    toDimacs: promised(remote.toDimacs),
  } satisfies Record<Exclude<keyof Configuration, Local>, unknown>;
}

export type Calls<Values> = Readonly<ReturnType<typeof callsOf<Values>>>;

export type Promised<Members> = {
  readonly [Name in keyof Members]: Members[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : Members[Name];
};
