/** The header's figures. A second worker follows the decisions and works them out, so that they hold up no step. */
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Bounds, Count, Unknown } from "../../index.js";
import { counted, shortPath } from "../format.js";
import type { Total } from "../views.js";
import { openProject, type Remote } from "./connection.js";
import type { Context } from "./hooks.js";
import { cheapest, unknownText } from "./steps.js";
import { Action } from "./toolbar.js";

const TIME_LIMIT = 20_000;
/** Longer numbers are given as a power of ten. */
const MOST_DIGITS = 12;

interface Figure {
  readonly text: string;
  readonly hint?: string;
}

function countFigure(count: Count): Figure {
  if (count.outcome === "unknown") return { text: "products not counted", hint: unknownText(count) };
  if (count.outcome === "infinite")
    return { text: "endlessly many products", hint: `${shortPath(count.path)} can take endlessly many values` };
  const digits = String(count.products);
  const hint = count.kept?.length ? `with ${count.kept.map(shortPath).join(", ")} as listed` : undefined;
  if (digits.length <= MOST_DIGITS) return { text: `${counted(Number(digits), "product")} left`, hint };
  const power = [...String(digits.length - 1)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("");
  return { text: `${digits[0]}.${digits[1]} × 10${power} products left`, hint: `${digits} ${hint ?? ""}` };
}

function rangeFigure(bounds: Bounds): Figure {
  if (bounds.outcome === "unknown") return { text: "range not known", hint: unknownText(bounds) };
  if (bounds.outcome === "impossible") return { text: "no product" };
  const [low, high] = [bounds.lowest, bounds.highest].map((bound) =>
    bound?.toLocaleString("en", { maximumFractionDigits: 6 }),
  );
  if (low && high) return { text: low === high ? low : `${low} to ${high}` };
  return { text: low ? `from ${low}` : high ? `up to ${high}` : "any amount" };
}

function useFollower({ session, status: { project } }: Context): { remote: Remote; totals: Total[] } | undefined {
  const [follower, setFollower] = useState<{ remote: Remote; totals: Total[]; of: typeof project }>();
  useEffect(() => {
    const closing = new AbortController();
    openProject(project, closing.signal)
      .then(async (remote) => setFollower({ remote, totals: await remote.totals(), of: project }))
      .catch(session.fail);
    return () => closing.abort();
  }, [project]);
  return follower?.of === project ? follower : undefined;
}

function Shown({ figure, waiting }: { figure?: Figure; waiting: string }): JSX.Element {
  return (
    <span class={figure ? "figure" : "figure waiting"} title={figure?.hint}>
      {figure?.text ?? waiting}
    </span>
  );
}

export function Figures(context: Context): JSX.Element {
  const { session, status } = context;
  const { saved, decisions, conflicts } = status;
  const follower = useFollower(context);
  const [label, setLabel] = useState<string>();
  const total = follower?.totals.find((one) => one.label === label) ?? follower?.totals.find(({ likely }) => likely);
  const known = useMemo(() => new Map<string | Total, Figure>(), [follower, saved]);
  const [, setLatest] = useState<Figure>();

  useEffect(() => {
    if (!follower) return;
    const { remote } = follower;
    const stopping = new AbortController();
    const budget = { signal: stopping.signal, timeLimit: TIME_LIMIT };
    const unknown = (error: unknown): Unknown => {
      if (stopping.signal.aborted) throw error;
      return { outcome: "unknown", because: [], reason: (error as Error).message };
    };
    const fill = async (key: string | Total, ask: () => Promise<Figure>): Promise<void> => {
      if (!known.has(key)) setLatest(known.set(key, await ask()).get(key));
    };
    const fillAll = async (): Promise<void> => {
      if (known.size === 0) await remote.restore(saved);
      await fill("open", async () => ({ text: `${counted(await remote.openChoices(budget), "choice")} open` }));
      if (total) await fill(total, () => remote.bounds(total.expression, budget).catch(unknown).then(rangeFigure));
      await fill("products", () => remote.count(budget).catch(unknown).then(countFigure));
    };
    fillAll().catch(session.fail);
    return () => {
      stopping.abort();
      remote.cancel();
    };
  }, [known, total]);

  return (
    <div class="figures">
      <span class="figure">{counted(decisions, "decision")}</span>
      <Shown figure={known.get("open")} waiting="… choices open" />
      <Shown figure={known.get("products")} waiting="counting products…" />
      {conflicts.length > 0 && (
        <a class="figure bad" href="#conflicts">
          in conflict
        </a>
      )}
      {!!follower?.totals.length && (
        <span class="total">
          <select
            aria-label="Total"
            value={total?.label ?? ""}
            onChange={({ currentTarget }) => setLabel(currentTarget.value)}
          >
            {!total && <option value="">Pick a total</option>}
            {follower.totals.map((one) => (
              <option>{one.label}</option>
            ))}
          </select>
          {total && <Shown figure={known.get(total)} waiting="…" />}
          {total && <Action label="Cheapest" act={() => session.take(cheapest(total))} />}
        </span>
      )}
    </div>
  );
}
