/** The compounds of a subject, each with its slots and its style, and the way from a slot to the compounds that it leads to. */
import type { PlainValue } from "../../index.js";
import type { TypeStyle } from "../api.js";
import { merged, PLACEHOLDER, styleOfType } from "../style.js";
import type { Part, Subject } from "../subject.js";
import { isRecord, valueText, withoutProject } from "../text.js";
import { annotatedStyle, roleOf } from "./annotations.js";

export interface Compound {
  readonly path: string;
  readonly type: string;
  readonly slots: readonly Part[];
  readonly style: TypeStyle;
}

/** Where a slot, or one of its elements, leads. */
export interface Link {
  readonly kind: "reference" | "containment";
  readonly path: string;
  readonly target: string;
}

export function linksOf(path: string, value: PlainValue | undefined): Link[] {
  if (Array.isArray(value)) return value.flatMap((element: PlainValue, i) => linksOf(`${path}[${i}]`, element));
  if (!isRecord(value)) return [];
  if (typeof value.$ref === "string") return [{ kind: "reference", path, target: value.$ref }];
  return "$type" in value ? [{ kind: "containment", path, target: path }] : [];
}

/** It has no value and can get none, so it is not worth its room. */
export const isUnused = ({ value, info }: Part): boolean => value === undefined && info?.changeable === false;

/** A compound that has no value yet still has slots to fill in. */
export const isOpenCompound = (part: Part): boolean =>
  part.value === undefined && part.info?.type.kind === "compound" && part.info.parts > 0 && !isUnused(part);

/** By path, outer ones first. Those that the style hides are left out, with all that they hold. */
export function compoundsOf(subject: Subject): Map<string, Compound> {
  const compounds = new Map<string, Compound>();
  const typeStyles = new Map<string, TypeStyle>();
  const pending: Part[] = [...subject.variables];
  for (const part of pending) {
    const { path, value, info } = part;
    if (roleOf(part) === "hidden") continue;
    if (!isOpenCompound(part) && !linksOf(path, value).some(({ kind }) => kind === "containment")) continue;
    const parts = subject.partsOf(part);
    if (Array.isArray(value)) {
      for (const element of parts) pending.push(element);
      continue;
    }
    const type = isRecord(value) ? String(value.$type) : info!.type.name;
    if (!typeStyles.has(type))
      typeStyles.set(type, styleOfType(type, subject.options.style ?? {}, subject.configuration));
    const style = merged(annotatedStyle(part, parts), typeStyles.get(type));
    if (style.hide === true) continue;
    compounds.set(path, { path, type, slots: parts, style });
    for (const slot of parts) if (shows(style, slot)) pending.push(slot);
  }
  return compounds;
}

export function shows({ show, hide, arrows = {} }: TypeStyle, slot: Part): boolean {
  if (roleOf(slot) === "hidden" || (typeof hide === "object" && hide.includes(slot.name))) return false;
  return !show || show.includes(slot.name) || Object.hasOwn(arrows, slot.name);
}

/** Fills in a label of the style. `valueAt` gives the value of any path, since a label may read a hidden compound. */
export function filledIn(label: string, owner: string, valueAt: (path: string) => PlainValue | undefined): string {
  return label
    .replace(PLACEHOLDER, (_, steps: string) => {
      let [path, value] = [owner, valueAt(owner)];
      for (const step of steps.split(".")) {
        if (isRecord(value) && typeof value.$ref === "string") [path, value] = [value.$ref, valueAt(value.$ref)];
        if (step === "$name") return withoutProject(path);
        [path, value] = [`${path}.${step}`, isRecord(value) && Object.hasOwn(value, step) ? value[step] : undefined];
      }
      return value === undefined || value === null || value === "" ? "" : valueText(value);
    })
    .trim();
}
