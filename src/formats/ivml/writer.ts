/**
 * Writes decisions as a project that imports the model. A default follows a decision but not an importer's assignment,
 * so the text is read back, and whatever came out differently is assigned as well.
 */
import { ResolventError } from "../../../model/diagnostics.js";
import { literalText, nameText } from "../../../model/ivml-text.js";
import { baseOf, EnumLiteral, type CompoundType, type EnumType } from "../../../model/types.js";
import { valuesIn } from "../../../reasoner/configuration/changes.js";
import type { Situation } from "../../../reasoner/configuration/situation.js";
import { declaredType } from "../../../reasoner/configuration/variable-info.js";
import type { Evaluation } from "../../../reasoner/evaluation/evaluation.js";
import { outermostDecisions } from "../../../reasoner/resolution/decisions.js";
import { compareCells, type Cell } from "../../../reasoner/state/cell.js";
import { partsOfCell } from "../../../reasoner/state/inventory.js";
import { toPlain } from "../../../reasoner/state/plain-values.js";
import { Collection, Instance, Quote, Reference, Undefined, type Value } from "../../../reasoner/state/values.js";

const MOST_ROUNDS = 10;

const qualified = ({ project, name }: Pick<CompoundType | EnumType, "project" | "name">): string =>
  `${nameText(project!.name)}::${nameText(name)}`;

function placeText(cell: Cell, evaluation: Evaluation): string {
  const { parent, key } = cell;
  if (!parent) return qualified(cell.variable);
  const [owner, held, declared] = [
    placeText(parent, evaluation),
    evaluation.read(parent),
    baseOf(declaredType(parent, evaluation)),
  ];
  if (held instanceof Collection && cell.kind === "element")
    return `${owner}${held.kind === "set" ? ".asSequence()" : ""}[${key}]`;
  const cast =
    cell.kind === "slot" && held instanceof Instance && held.type !== declared
      ? `.asType(${qualified(held.type)})`
      : "";
  return `${owner}${cast}.${nameText(String(key))}`;
}

/** `read` gives either the decisions alone or all values. */
function valueText(cell: Cell, read: (cell: Cell) => Value | undefined, evaluation: Evaluation): string | undefined {
  const value = read(cell);
  if (value === undefined || value instanceof Undefined || value instanceof Quote) return undefined;
  if (value instanceof EnumLiteral) return `${qualified(value.type)}::${nameText(value.name)}`;
  if (value instanceof Reference) return `refBy(${placeText(value.target, evaluation)})`;
  if (value instanceof Collection) {
    const elements = (value.items as Cell[]).map((element) => valueText(element, read, evaluation));
    return elements.includes(undefined) ? undefined : `{ ${elements.join(", ")} }`;
  }
  if (!(value instanceof Instance)) return literalText(value as string);
  const entries = [...value.type.slots.keys()].flatMap((name) => {
    const text = valueText(cell.slot(name), read, evaluation);
    return text === undefined ? [] : [`${nameText(name)} = ${text}`];
  });
  return `${qualified(value.type)} { ${entries.join(", ")} }`;
}

function differences(cell: Cell, twin: Cell, ours: Evaluation, theirs: Evaluation): Cell[] {
  const [a, b] = [ours.read(cell), theirs.read(twin)];
  const [parts, twins] = [partsOfCell(cell, ours), partsOfCell(twin, theirs)];
  const alike =
    a instanceof Instance
      ? b instanceof Instance && qualified(a.type) === qualified(b.type)
      : a instanceof Collection && b instanceof Collection;
  if (alike && parts.length === twins.length)
    return parts.flatMap((part, i) => differences(part, twins[i], ours, theirs));
  return JSON.stringify(toPlain(a, ours)) === JSON.stringify(toPlain(b, theirs)) ? [] : [cell];
}

function refusal(cause: string): ResolventError {
  return new ResolventError("not-expressible", `${cause}; save the decisions as JSON`);
}

/** The decisions take part in reasoning as assignments do not, so the project has to be checked as a user would see it. */
function checkOutcome(ours: Situation, theirs: Situation): void {
  const [conflict] = ours.conflicts.length === 0 ? theirs.conflicts : [];
  if (conflict) throw refusal(`an importing project with these values would have a conflict: ${conflict.message}`);
  const [wanted, given] = [ours, theirs].map((situation) => valuesIn(situation.view()));
  const path = Object.keys({ ...wanted, ...given }).find(
    (one) => JSON.stringify(wanted[one]) !== JSON.stringify(given[one]),
  );
  if (path !== undefined && ours.conflicts.length === 0)
    throw refusal(`an importing project cannot give ${path} the value that it has here`);
}

/** `readBack` resolves the model together with the given project. */
export function writeDecisions(name: string, situation: Situation, readBack: (text: string) => Situation): string {
  const resolution = situation.decided();
  const evaluation = resolution.settle();
  const { main } = resolution.store.model;
  const [through] = main.interfaces.keys();
  const assignments = new Map<Cell, string | undefined>();
  for (const cell of outermostDecisions(resolution)) {
    if (evaluation.admits(cell, cell.decision!))
      assignments.set(
        cell,
        valueText(cell, ({ decision }) => decision, evaluation),
      );
  }
  for (let round = 0; ; round++) {
    const lines = [...assignments]
      .sort(([a], [b]) => compareCells(a, b))
      .flatMap(([cell, value]) => (value ? [`  ${placeText(cell, evaluation)} = ${value};`] : []));
    const imported = `  import ${nameText(main.name)}${through ? `::${nameText(through)}` : ""};`;
    const text = [`project ${nameText(name)} {`, imported, "", ...lines, "}\n"].join("\n");
    const twin = readBack(text);
    const theirs = twin.decided().settle();
    const twins = new Map([...theirs.store.roots.values()].map((cell) => [cell.path, cell]));
    const different = [...evaluation.store.roots.values()].flatMap((cell) =>
      differences(cell, twins.get(cell.path)!, evaluation, theirs),
    );
    if (different.length === 0) {
      checkOutcome(situation, twin);
      return text;
    }
    if (round === MOST_ROUNDS || different.every((cell) => assignments.has(cell))) {
      throw refusal(`an importing project cannot give ${different[0].path} the value that it has here`);
    }
    for (const cell of different)
      assignments.set(
        cell,
        valueText(cell, (part) => evaluation.read(part), evaluation),
      );
  }
}
