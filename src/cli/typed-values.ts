/** Reads the settings of a command line. */
import { ResolventError, type Configuration, type Decision } from "../index.js";
import { json, typedValue } from "../reading/typed-text.js";

export { typedValue };

/** `PATH=VALUE`, or `PATH:=JSON`. Feature names may hold `=` themselves, so each one is tried as the separator. */
export function parseSetting(setting: string, configuration: Configuration): Decision {
  let failure = new ResolventError("invalid-argument", `--set takes PATH=VALUE, not '${setting}'`);
  for (const [attempt, { index }] of [...setting.matchAll(/=/g)].entries()) {
    const raw = setting[index - 1] === ":";
    const [written, text] = [setting.slice(0, index - Number(raw)).trim(), setting.slice(index + 1)];
    try {
      const { path, type } = configuration.variable(written.replace(/^"(.*)"$/s, "$1"));
      return { path, value: raw ? json(text, path) : typedValue(text, type, path) };
    } catch (error) {
      if (!(error instanceof ResolventError) || error.code !== "unknown-path") throw error;
      if (attempt === 0) failure = error;
    }
  }
  throw failure;
}
