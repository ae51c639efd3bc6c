/** Reads values as people type them, on a command line or in a table. One that could mean two things is refused. */
import { ResolventError } from "../../model/diagnostics.js";
import type { PlainValue } from "../api/values.js";

/** As much of a type as it takes to read a value. */
export type ValueShape =
  | { readonly kind: "boolean" | "integer" | "real" | "string" | "any" | "constraint" | "compound" | "reference" }
  | { readonly kind: "enum"; readonly literals: readonly string[] }
  | { readonly kind: "set" | "sequence"; readonly element: ValueShape };

const TRUE = /^(true|yes|on|1)$/i;
const FALSE = /^(false|no|off|0)$/i;

function ambiguous(path: string, text: string, readings: string): ResolventError {
  return new ResolventError("ambiguous-value", `'${text}' is ambiguous for ${path}: ${readings}`);
}

export function json(text: string, path: string): PlainValue {
  try {
    return JSON.parse(text) as PlainValue;
  } catch {
    const hint = /[\u201C\u201D]/.test(text) ? "; it has typographic quotes" : "";
    throw new ResolventError("invalid-value", `the value for ${path} is not valid JSON${hint}: ${text}`);
  }
}

function number(text: string, type: ValueShape, path: string): PlainValue {
  const plain = text.replace(/^\u2212/, "-").replace(/(?<=\d)[_\s'](?=\d{3}\b)/g, "");
  if (
    /^[+-]?\d+([.,]\d+)*,\d+(\.\d+)?$/.test(plain) ||
    (type.kind === "integer" && /^[+-]?\d{1,3}(\.\d{3})+$/.test(plain))
  ) {
    throw ambiguous(
      path,
      text,
      "the mark could separate thousands or decimals; write no thousands separator, and a point for decimals",
    );
  }
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : text;
}

function literal(text: string, literals: readonly string[], path: string): string {
  if (literals.includes(text)) return text;
  const [, prefix = "", name] = /^(.*(?:::|\.))?(.*)$/s.exec(text)!;
  const matching = literals.includes(name)
    ? [name]
    : literals.filter((one) => one.toLowerCase() === name.toLowerCase());
  if (matching.length > 1) throw ambiguous(path, text, `it could be ${matching.join(" or ")}`);
  return prefix + (matching[0] ?? name);
}

/** The text inside single quotes as it stands, or inside double quotes as JSON reads it. */
export function unquoted(text: string, path: string): string | undefined {
  if (!/^(["']).*\1$/s.test(text)) return undefined;
  return text.startsWith('"') ? (json(text, path) as string) : text.slice(1, -1);
}

/** Text that does not fit the type is returned as it is, for the type check to refuse. */
export function typedValue(given: string, type: ValueShape, path: string): PlainValue {
  const text = given.trim();
  const quoted = unquoted(text, path);
  if (/^null$/i.test(text) && !(type.kind === "enum" && type.literals.includes(text))) {
    if (type.kind !== "string") return null;
    throw ambiguous(path, text, `write ${path}:=null for no value, or put the word in double quotes for the text`);
  }
  switch (type.kind) {
    case "boolean":
      return TRUE.test(text) || (FALSE.test(text) ? false : text);
    case "integer":
    case "real":
      return number(text, type, path);
    case "string":
      return quoted ?? given;
    case "enum":
      return literal(quoted ?? text, type.literals, path);
    case "set":
    case "sequence":
      if (text.startsWith("[")) return json(text, path);
      return text
        .replace(/^\{(.*)\}$/s, "$1")
        .split(",")
        .flatMap((part) => (part.trim() ? [typedValue(part.trim(), type.element, path)] : []));
    case "compound":
      return text.startsWith("{") ? json(text, path) : { $type: text };
    case "reference":
      return text.startsWith("{") ? json(text, path) : (quoted ?? text);
    case "any":
      if (quoted !== undefined) return quoted;
      if (/^(true|false|[+-]?[\d.,]+|[[{].*)$/is.test(text))
        throw ambiguous(
          path,
          text,
          `it has the type Any; write ${path}:=${text} for the JSON value, or put it in double quotes for the text`,
        );
      return given;
    case "constraint":
      return text;
  }
}
