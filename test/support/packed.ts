import { execFileSync } from "node:child_process";

/** Builds and packs the package, and gives the archive's path from the folder. */
export function packedInto(folder) {
  const output = execFileSync("npm", ["pack", "--silent", "--pack-destination", folder], { encoding: "utf8" });
  return `./${output.trim().split("\n").at(-1)}`;
}
