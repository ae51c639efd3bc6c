/** IVML as an entry for a table of formats. */
import type { ProjectFormat } from "../format.js";
import { parseIvml } from "./parser.js";

export const IVML: ProjectFormat = { name: "ivml", holds: "projects", extensions: ["ivml"], read: parseIvml };
