/** A table is false once no row fits the columns that have a value, and true once a row fits and needs no other. */
import type { ExpressionOf } from "../../model/expression.js";
import { equal } from "../state/equality.js";
import { Undefined } from "../state/values.js";
import type { Code, Compiler } from "./compile.js";

export function compileTable({ columns, table }: ExpressionOf<"table">, compiler: Compiler): Code {
  const codes = columns.map(compiler);
  const listed = table.values.map((values) => values.map(compiler));
  const { cells } = table;
  return (frame, evaluation) => {
    const values = codes.map((code) => code(frame, evaluation));
    const positions = values.map((value, column) =>
      value instanceof Undefined
        ? undefined
        : listed[column].findIndex((code) => equal(code(frame, evaluation), value, evaluation) === true),
    );
    let missing: Undefined | undefined;
    for (let start = 0; start < cells.length; start += columns.length) {
      if (positions.some((wanted, i) => wanted !== undefined && cells[start + i] >= 0 && cells[start + i] !== wanted))
        continue;
      const open = positions.findIndex((wanted, i) => wanted === undefined && cells[start + i] >= 0);
      if (open < 0) return true;
      missing ??= values[open] as Undefined;
    }
    return missing ?? false;
  };
}
