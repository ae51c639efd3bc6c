/** Paths such as `Shop::db.replicas[1].port`. The project may be left out where that is unambiguous. */
import { ResolventError } from "../../model/diagnostics.js";
import { didYouMean } from "../../model/suggestion.js";
import { ANY, baseOf } from "../../model/types.js";
import { annotationNames } from "./annotations.js";
import type { Cell } from "./cell.js";
import type { Reader } from "./reader.js";
import type { Store } from "./store.js";
import { Collection, Instance, Reference } from "./values.js";

const indexes = new WeakMap<Store, Map<string, Cell[]>>();

function rootsByName(store: Store): Map<string, Cell[]> {
  let index = indexes.get(store);
  if (index) return index;
  indexes.set(store, (index = new Map<string, Cell[]>()));
  for (const [{ name }, cell] of store.roots) {
    const others = index.get(name);
    if (others) others.push(cell);
    else index.set(name, [cell]);
  }
  return index;
}

function unknownPath(message: string): ResolventError {
  return new ResolventError("unknown-path", message);
}

function findRoot(text: string, store: Store): Cell | undefined {
  const index = rootsByName(store);
  const found = index.get(text);
  if (found && found.length > 1) {
    throw new ResolventError("ambiguous-path", `'${text}' can mean ${found.map((cell) => cell.path).join(" or ")}`);
  }
  if (found) return found[0];
  const split = text.indexOf("::");
  return split < 0
    ? undefined
    : index.get(text.slice(split + 2))?.find((cell) => cell.variable.project.name === text.slice(0, split));
}

function step(from: Cell, key: string | number, reader: Reader): Cell {
  const content = reader.read(from);
  if (typeof key === "number") {
    if (content instanceof Collection && key < content.items.length) return from.element(key);
    if (content instanceof Reference) return step(content.target, key, reader);
    const size = content instanceof Collection ? `it has ${content.items.length}` : "it holds no container";
    throw unknownPath(`${from.path} has no element ${key}; ${size}`);
  }
  // A compound that is null or not there yet has the slots of its declared type.
  const type = content instanceof Instance ? content.type : baseOf(reader.typeOf(from) ?? ANY);
  const slots = type.kind === "compound" ? [...type.slots.keys()] : [];
  if (slots.includes(key)) return from.slot(key);
  const annotations = annotationNames(from, reader);
  if (annotations.includes(key)) return from.annotation(key);
  if (content instanceof Reference && reader.follow(content) instanceof Instance)
    return step(content.target, key, reader);
  throw unknownPath(`${from.path} has no slot or annotation '${key}'${didYouMean(key, [...slots, ...annotations])}`);
}

/** Finds the project-level variable without needing any value, and the steps that remain. */
export function splitPath(path: string, store: Store): { root: Cell; steps: (string | number)[] } {
  if (typeof path !== "string") throw new ResolventError("invalid-argument", "a path is a string");
  const steps: (string | number)[] = [];
  // Names of features may hold dots and brackets themselves, so the longest name wins.
  for (let rest = path; ;) {
    const root = findRoot(rest, store);
    if (root) return { root, steps };
    const index = rest.endsWith("]") ? /^\[(\d+)\]$/.exec(rest.slice(rest.lastIndexOf("["))) : null;
    const cut = index ? rest.lastIndexOf("[") : rest.lastIndexOf(".");
    if (cut <= 0 || steps.length > store.limits.nesting) {
      const known = rest.includes("::")
        ? [...store.roots.values()].map((cell) => cell.path)
        : rootsByName(store).keys();
      throw unknownPath(`there is no variable '${rest}'${didYouMean(rest, known)}`);
    }
    steps.unshift(index ? Number(index[1]) : rest.slice(cut + 1));
    rest = rest.slice(0, cut);
  }
}

/** A step after a reference goes on at its target. */
export function findCell(path: string, reader: Reader): Cell {
  const { root, steps } = splitPath(path, reader.store);
  return steps.reduce<Cell>((cell, key) => step(cell, key, reader), root);
}
