/** What the page asks beyond a configuration's own calls: work that would otherwise take many of them. */
import {
  ResolventError,
  type Budget,
  type Configuration,
  type Decision,
  type Engine,
  type PlainValue,
} from "../../index.js";
import { elementsOf, isSame } from "../format.js";
import type { Choice, Details, Picture, PictureQuery, Total, TreeQuery, TreeWindow } from "../views.js";
import { Choices } from "./choices.js";
import { Outline } from "./outline.js";
import { Pictures } from "./pictures.js";
import { totalsOf } from "./totals.js";

/** The decisions that a step took back, or `unknown` if it was made without finding out which are in its way. */
export type TakenBack = readonly Decision[] | "unknown";

/** The last argument of a question lets the page pass a signal. */
export interface Extension {
  rows(query: TreeQuery, budget?: Budget): TreeWindow;
  /** The rows to open so that the path shows, and the row's id and position then. */
  locate(path: string, query: TreeQuery): { readonly open: string[]; readonly id: string; readonly index: number };
  /** The marked choices of the first of the paths: as many as take a moment, and at least one. */
  marks(paths: readonly string[], budget?: Budget): [string, readonly Choice[]][];
  details(path: string, budget?: Budget): Details;
  picture(query: PictureQuery, budget?: Budget): Picture;
  openChoices(budget?: Budget): number;
  totals(): Total[];
  /** The rest are steps. */
  pick(path: string, value: PlainValue): TakenBack;
  setMember(path: string, member: PlainValue, held: boolean): TakenBack;
  addElement(path: string): TakenBack;
  removeElement(path: string, position: number): TakenBack;
}

const MOMENT_MILLISECONDS = 50;
const CHOOSING_MILLISECONDS = 10_000;

export function extension(configuration: Configuration, engine: Engine): Extension {
  const choices = new Choices(configuration, engine);
  const outline = new Outline(configuration, choices);
  const pictures = new Pictures(configuration, engine);
  const pick: Extension["pick"] = (path, value) => {
    try {
      return configuration.choose(path, value, { timeLimit: CHOOSING_MILLISECONDS });
    } catch (error) {
      if (!(error instanceof ResolventError) || error.code !== "cancelled") throw error;
      configuration.decide(path, value);
      return "unknown";
    }
  };
  return {
    pick,
    rows: (query) => outline.window(query),
    locate: (path, query) => outline.locate(path, query),
    marks: (paths) => {
      const deadline = Date.now() + MOMENT_MILLISECONDS;
      const marked: [string, readonly Choice[]][] = [];
      for (const path of paths) {
        marked.push([path, choices.marked(configuration.variable(path))]);
        if (Date.now() > deadline) break;
      }
      return marked;
    },
    details: (path) => {
      const variable = configuration.variable(path);
      const why = configuration.why(path);
      const { reasons, ...rest } = choices.explained(variable);
      // The causes of an implied Boolean are those against its other value.
      const told = variable.state === "implied" && variable.type.kind === "boolean";
      return { variable, why, ...rest, reasons: told ? [] : reasons };
    },
    picture: (query) => pictures.draw(query),
    openChoices: () => outline.openChoices(),
    totals: () => totalsOf(configuration),
    setMember: (path, member, held) => {
      const variable = configuration.variable(path);
      const members = choices.marked(variable).filter(({ value, required }) => {
        return isSame(value, member) ? held : required || elementsOf(variable.value).some((one) => isSame(one, value));
      });
      return pick(
        path,
        members.map(({ value }) => value),
      );
    },
    addElement: (path) => {
      const { value, type } = configuration.variable(path);
      const element = "element" in type ? type.element : undefined;
      const added: PlainValue =
        element?.kind === "compound" && element.types.length > 0 ? { $type: element.types[0] } : { $undefined: true };
      return pick(path, [...elementsOf(value), added]);
    },
    removeElement: (path, position) => pick(path, elementsOf(configuration.get(path)).toSpliced(position, 1)),
  };
}
