/** Calls of user-defined operations and of the host's, over terms. */
import type { Operation } from "../../../model/declarations.js";
import type { Expression, ExpressionOf } from "../../../model/expression.js";
import { targetOf } from "../../../model/types.js";
import { callHost, certainCase, contractOf } from "../../evaluation/calls.js";
import { FALSE, not } from "../../search/circuit.js";
import { END } from "../../state/time.js";
import { Undefined } from "../../state/values.js";
import { casesOf, either, lift, MISSING, oneOf, UNKNOWN, whenCase, type Term, type TermFrame } from "../terms/terms.js";
import { adapted } from "./compounds.js";
import type { Encoder } from "./encoder.js";
import { bindLocal, encodeItem, encodeValue } from "./expressions.js";
import { evaluated, readThrough } from "./probe.js";

/** A recursion on open values never reaches its end by itself, so unrolling stops here. */
const DEEPEST_CALL = 40;
/** From this depth on it pays to ask whether the call can be reached at all. */
const DEEP_CALL = 3;

/** The position of the chosen case among those of the operation. */
function dispatched(call: ExpressionOf<"call">, args: readonly Term[], encoder: Encoder): Term {
  const { cases, parameters } = call.operation;
  if (cases.length === 1) return 0;
  // A later project adds cases, which a rule sees only in the products in which it runs again there.
  const {
    job,
    time,
    store: { model },
  } = encoder;
  const home = job.runs > 1 && time !== END && model.projects[job.rule!.stage];
  const now = model.projects[time.stage];
  if (home && cases.some(({ project }) => model.sees(now, project) && !model.sees(home, project))) return UNKNOWN;
  const matters = parameters.map(({ type }, i) => /compound|any/.test(targetOf(call.args[i]?.type ?? type).kind));
  return evaluated((probe) => {
    const chosen = certainCase(
      call,
      args.map((argument, i) => (matters[i] ? probe.plain(argument) : null)),
      probe,
    );
    return chosen instanceof Undefined ? chosen : cases.indexOf(chosen);
  }, encoder);
}

function entered(
  call: ExpressionOf<"call">,
  operation: Operation,
  args: readonly Term[],
  encoder: Encoder,
  body: Encode,
): Term {
  const { circuit } = encoder;
  const frame = args.map((item, i) =>
    adapted(item, call.operation.parameters[i].type, operation.parameters[i].type, encoder),
  );
  const broken = (kind: "preconditions" | "postconditions", locals: TermFrame): number =>
    circuit.any(
      contractOf(call.operation, operation, kind).map(
        ({ expression }) => encoder.truth(encodeValue(expression, [...locals], encoder)).no,
      ),
    );
  encoder.spend(call.span);
  encoder.depth++;
  const before = broken("preconditions", frame);
  const result = encoder.under(not(before), () =>
    body(
      operation.body,
      frame.map((local, i) => bindLocal(i, local, operation.body, encoder)),
    ),
  );
  const breach = circuit.or(before, broken("postconditions", [...frame, result]));
  encoder.depth--;
  // A broken contract is a conflict of its own, which only the resolver can confirm.
  encoder.leaveFree(breach);
  return either(breach, UNKNOWN, result, circuit);
}

type Encode = (expression: Expression, frame: TermFrame) => Term;

/** Nothing if the recursion is too deep to unroll. */
export function encodeCall(
  call: ExpressionOf<"call">,
  outer: TermFrame,
  encoder: Encoder,
  body: Encode,
): Term | undefined {
  const { circuit } = encoder;
  if (encoder.depth >= DEEP_CALL && encoder.depth % 2 === 1 && !encoder.isPossible(encoder.reach)) return MISSING;
  if (encoder.depth >= DEEPEST_CALL) return undefined;
  const { cases, parameters } = call.operation;
  const args: TermFrame = [];
  call.args.forEach((argument, i) =>
    args.push(
      argument ? encodeItem(argument, outer, encoder) : encodeValue(parameters[i].default!, [...args], encoder),
    ),
  );
  // An undefined variable can be passed; an undefined result cannot.
  const lacking = circuit.any(
    args.map((item, i) =>
      call.args[i]?.kind === "local" ? FALSE : whenCase(item, circuit, (one) => one instanceof Undefined),
    ),
  );
  const results = casesOf(dispatched(call, args, encoder), circuit).map(({ when, value }) => {
    if (typeof value !== "number")
      return { when, value: value === UNKNOWN ? encoder.under(when, () => encoder.unknownWrites(call)) : value };
    const reached = circuit.and(when, not(lacking));
    return {
      when,
      value:
        reached === FALSE ? MISSING : encoder.under(reached, () => entered(call, cases[value], args, encoder, body)),
    };
  });
  return either(lacking, MISSING, oneOf(results, circuit), circuit);
}

export function encodeHostCall(call: ExpressionOf<"host">, frame: TermFrame, encoder: Encoder): Term {
  const args = call.args.map((argument) => encodeValue(argument, frame, encoder));
  return lift(args, encoder.circuit, (cases) =>
    evaluated(
      (probe) =>
        callHost(
          call,
          cases.map((one) => probe.plain(one)),
          probe,
        ),
      encoder,
      () => cases.forEach((one) => readThrough(one, encoder)),
    ),
  );
}
