import type { Rule } from "../state/rule.js";

/**
 * By oktoflow's convention, a project named `TemplatePart...` is a blueprint whose values are placeholders to be
 * copied and filled in. The constraints on its own variables are evaluated, but one that fails is only a warning.
 */
export function isAboutTemplate({ subject }: Pick<Rule, "subject">): boolean {
  return !!subject && subject.variable.project.name.startsWith("TemplatePart");
}
