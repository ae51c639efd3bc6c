/**
 * The choices of a variable are all that its control lists. The engine's options are only the possible ones, so the
 * list is made from the type, and what is not among the options is marked.
 */
import {
  ResolventError,
  type Configuration,
  type Engine,
  type Option,
  type PlainValue,
  type TypeInfo,
  type VariableInfo,
  type WhyNot,
} from "../../index.js";
import { counted, elementsOf, isCompound, isEditable, isMultiSelect, isSame, valueText } from "../format.js";
import type { Choice, Details } from "../views.js";

/** A question that takes longer leaves its choices unmarked. */
const ASKING = { reconsider: true, timeLimit: 3000 };
const MOST_EXPLAINED = 12;
/** The lengths that are listed lie this near to the present one. */
const NEAR = 4;

type Fields = Readonly<Record<string, PlainValue | undefined>>;
const fieldsOf = (value: unknown): Fields => (typeof value === "object" && value !== null ? (value as Fields) : {});

function choiceOf(value: PlainValue): Choice {
  const { $length } = fieldsOf(value);
  return { value, label: $length === undefined ? valueText(value) : counted($length as number, "element") };
}

const distinct = (values: readonly PlainValue[]): PlainValue[] => [
  ...new Map(values.map((value) => [JSON.stringify(value), value])).values(),
];

function unlessRefused<Answer>(ask: () => Answer): Answer | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof ResolventError) return undefined;
    throw error;
  }
}

export class Choices {
  private readonly options = new Map<string, Option[] | undefined>();
  private compounds: { path: string; type: PlainValue }[] | undefined;
  private spare: { configuration: Configuration; without?: string } | undefined;
  private chosen: Map<string, string> | undefined;

  constructor(
    private readonly configuration: Configuration,
    private readonly engine: Engine,
  ) {
    configuration.subscribe(() => {
      this.options.clear();
      this.compounds = this.chosen = undefined;
      if (this.spare) this.spare.without = undefined;
    });
  }

  /** Takes no search. There are none for a value that is typed in. */
  listed(variable: VariableInfo): Choice[] | undefined {
    return variable.changeable ? this.valuesOf(variable)?.map(choiceOf) : undefined;
  }

  marked(variable: VariableInfo): Choice[] {
    const listed = this.valuesOf(variable) ?? [];
    const options = this.optionsOf(variable);
    // Where no product is left at all, marking every choice would tell nothing.
    if (!options || (options.length === 0 && this.configuration.conflicts.length > 0)) return listed.map(choiceOf);
    const offered = new Map(
      options.map((option) => {
        const { $unknown = option as PlainValue } = fieldsOf(option);
        const { $member = $unknown, required } = fieldsOf($unknown);
        return [JSON.stringify($member), { value: $member, required: !!required }];
      }),
    );
    const isList = "element" in variable.type && !isMultiSelect(variable);
    const further = [...offered.values()]
      .map(({ value }) => value)
      .filter((value) => !isList || fieldsOf(value).$length !== undefined);
    const values = distinct([...listed, ...further]);
    if (isList) values.sort((a, b) => (fieldsOf(a).$length as number) - (fieldsOf(b).$length as number));
    return values.map((value) => {
      const found = offered.get(JSON.stringify(value));
      // Options leave out long lists and null without ruling them out.
      const impossible =
        !found && (isList || value === null ? this.whyNot(variable, value)?.outcome === "impossible" : true);
      return { ...choiceOf(value), impossible, required: found?.required };
    });
  }

  explained(variable: VariableInfo): Pick<Details, "options" | "choices" | "reasons"> {
    if (!isEditable(variable)) return { choices: this.listed(variable), reasons: [] };
    const choices = this.valuesOf(variable) && this.marked(variable);
    const reasons = new Map<string, Details["reasons"][number]>();
    for (const { label, value } of choices?.filter(({ impossible }) => impossible).slice(0, MOST_EXPLAINED) ?? []) {
      const answer = this.whyNot(variable, isMultiSelect(variable) ? { $member: value, required: true } : value);
      if (answer?.outcome !== "impossible") continue;
      const key = JSON.stringify(answer.causes);
      reasons.set(key, { labels: [...(reasons.get(key)?.labels ?? []), label], causes: answer.causes });
    }
    return { options: this.optionsOf(variable), choices, reasons: [...reasons.values()] };
  }

  private optionsOf(variable: VariableInfo): Option[] | undefined {
    const { path } = variable;
    if (!this.options.has(path))
      this.options.set(
        path,
        unlessRefused(() => this.askedAbout(variable).options(path, ASKING)),
      );
    return this.options.get(path);
  }

  private whyNot(variable: VariableInfo, value: PlainValue): WhyNot | undefined {
    return unlessRefused(() => this.askedAbout(variable).whyNot(variable.path, value, ASKING));
  }

  /** An alternative is not impossible just because another is chosen, so it is asked about without that decision. */
  private askedAbout({ path, feature }: VariableInfo): Configuration {
    const { configuration } = this;
    if (feature?.group !== "alternative") return configuration;
    const groupOf = ({ parent, groupIndex = 0 }: typeof feature): string => `${groupIndex} ${parent}`;
    this.chosen ??= new Map(
      configuration.decisions.flatMap((decision) => {
        const other = decision.value === true && unlessRefused(() => configuration.variable(decision.path).feature);
        return other && other.group === "alternative" ? [[groupOf(other), decision.path]] : [];
      }),
    );
    const rival = this.chosen.get(groupOf(feature));
    if (rival === undefined || rival === path) return configuration;
    const spare = (this.spare ??= { configuration: this.engine.configure(configuration.model, { reason: false }) });
    if (spare.without !== rival) {
      spare.configuration.restore(configuration.save());
      spare.configuration.retract((spare.without = rival));
    }
    return spare.configuration;
  }

  private valuesOf(variable: VariableInfo): PlainValue[] | undefined {
    const { type, value } = variable;
    if (!("element" in type)) {
      const stock = this.stockOf(type);
      return stock && distinct([...stock, ...(value === undefined || isCompound(value) ? [] : [value])]);
    }
    const elements = elementsOf(value);
    if (isMultiSelect(variable)) {
      const held = elements.filter((element) => !isSame(element, { $undefined: true }));
      return distinct([...this.stockOf(type.element)!, ...held]);
    }
    const least = Math.max(0, elements.length - NEAR);
    return Array.from({ length: Math.max(elements.length + 1, NEAR) - least + 1 }, (_, i) => ({ $length: least + i }));
  }

  private stockOf(type: TypeInfo): readonly PlainValue[] | undefined {
    switch (type.kind) {
      case "boolean":
        return [true, false];
      case "enum":
        return type.literals;
      case "compound":
        return type.types.map(($type) => ({ $type }));
      case "reference":
        return this.targetsOf(type.target).map(({ path }) => ({ $ref: path }));
      default:
        return undefined;
    }
  }

  private targetsOf(target: TypeInfo): { readonly path: string }[] {
    if (target.kind !== "compound")
      return this.configuration.variables().filter(({ type }) => type.name === target.name);
    if (!this.compounds) {
      const parts = Object.entries(this.configuration.values());
      for (const [path, value] of parts) {
        elementsOf(value).forEach((element, i) => parts.push([`${path}[${i}]`, element]));
        if (isCompound(value)) for (const [name, slot] of Object.entries(value)) parts.push([`${path}.${name}`, slot]);
      }
      this.compounds = parts.flatMap(([path, value]) => (isCompound(value) ? [{ path, type: value.$type }] : []));
    }
    return this.compounds.filter(({ type }) => target.types.includes(type as string));
  }
}
