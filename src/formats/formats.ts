/** The table of every format that Resolvent reads. */
import { csv } from "../extras/csv.js";
import { dimacs } from "../extras/dimacs.js";
import { featureIde } from "../extras/feature-ide.js";
import { ocl } from "../extras/ocl.js";
import { sxfm } from "../extras/sxfm.js";
import { uvl } from "../extras/uvl.js";
import { tableOf } from "./table.js";

export const FORMATS = tableOf([uvl, sxfm, featureIde, dimacs, ocl, csv]);
