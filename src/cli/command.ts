import type { Renderer } from "./render/findings.js";
import type { CommonFlags, Workspace } from "./workspace.js";

export interface Streams {
  readonly stdout: { write(text: string): unknown; readonly isTTY?: boolean };
  readonly stderr: { write(text: string): unknown; readonly isTTY?: boolean };
}

export interface Invocation extends Workspace, Streams {
  /** The arguments after MODEL. */
  readonly args: readonly string[];
  readonly flags: Readonly<Record<string, string | number | boolean | undefined>>;
  /** Each use of the command's repeatable flags, in the order given: the flag's name and its argument. */
  readonly repeated: readonly (readonly [string, string])[];
}

/** Only one of `json` and `text` is called. */
export interface Answer {
  /** The fields that it adds to the JSON report. */
  readonly json?: () => object;
  readonly text?: (renderer: Renderer) => readonly string[];
  /** Text for another program. It alone goes to standard output, and conflicts do not change the exit status. */
  readonly document?: string;
  /** The answer is a no, so the exit status is 1 even without conflicts. */
  readonly negative?: boolean;
}

export interface Command {
  /** The name and the arguments after MODEL, as commander writes them. */
  readonly usage: string;
  readonly summary: string;
  /** Flags of its own; with `number`, the argument is a whole number. */
  readonly flags?: readonly {
    readonly flag: string;
    readonly help: string;
    readonly number?: boolean;
    readonly repeatable?: boolean;
  }[];
  readonly run: (invocation: Invocation) => Answer | Promise<Answer>;
}

/** A command that is not about one model, and so opens what it needs and prints for itself. */
export interface Tool extends Pick<Command, "summary" | "flags"> {
  /** The name and all the arguments, as commander writes them. */
  readonly usage: string;
  /** It takes none of the common flags. */
  readonly bare?: boolean;
  /** Gives the exit status. */
  readonly start: (
    args: readonly string[],
    flags: Flags,
    streams: Streams,
    repeated: Invocation["repeated"],
  ) => number | Promise<number>;
}

export type Flags = CommonFlags & Invocation["flags"];

export const OCL_FLAG = { flag: "--ocl", help: "the expression is OCL instead of IVML" };
