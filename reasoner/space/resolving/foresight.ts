/**
 * A total or another derived number shows itself to be computed only once its formula has been encoded, which would
 * take a pass of its own. The resolver has mostly seen that already. Its word is a guess, which each pass checks.
 */
import type { Evaluation } from "../../evaluation/evaluation.js";
import { isComputed } from "../../resolution/computed.js";
import { isStructured } from "../../resolution/rule-factory.js";
import type { Cell } from "../../state/cell.js";
import type { Encoder } from "../encoding/encoder.js";
import type { Knowledge } from "../knowledge.js";
import { winnerOf } from "./learning.js";

/** Marks the variables that the resolver computes as computed, and gives them. */
export function foresee(knowledge: Knowledge, evaluation: Evaluation): Cell[] {
  const foreseen = [...knowledge.slice.roots].filter((cell) => {
    const { default: formula, constant, type } = cell.variable;
    return formula && !constant && !isStructured(type) && cell.decision === undefined && isComputed(cell, evaluation);
  });
  for (const cell of foreseen) knowledge.usageOf(cell).computed = true;
  return foreseen;
}

export const isBorneOut = (foreseen: readonly Cell[], { roots }: Encoder): boolean =>
  foreseen.every((cell) => winnerOf(roots.get(cell)!)?.computed);
