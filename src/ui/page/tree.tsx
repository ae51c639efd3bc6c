/** The tree with its search and filters. Only the rows in view exist, so its size does not matter. */
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { isEditable, isWithin } from "../format.js";
import type { Choice, Filter, Row, TreeWindow } from "../views.js";
import { useAnswer, useMedia, type Context } from "./hooks.js";
import { TreeRow } from "./tree-row.js";

const SPARE_ROWS = 15;
/** On a phone a row has two lines. The query is that of tree.css. */
const [PHONE, PHONE_ROW_HEIGHT, ROW_HEIGHT] = ["(width < 600px)", 56, 34];
const FILTERS: Readonly<Record<Filter, string>> = {
  all: "All",
  open: "Open",
  decided: "Decided",
  changeable: "Changeable",
  conflict: "In conflict",
};

interface Props extends Context {
  readonly shown: boolean;
  /** A new object asks for its path to be brought into view. */
  readonly target?: { readonly path: string; readonly focus: boolean };
  readonly onSelect: (path: string | undefined) => void;
}

/** Asks a few paths at a time, so that a step or a scroll need not wait for all. */
function useMarks({ session, status }: Context, view?: TreeWindow): ReadonlyMap<string, readonly Choice[]> {
  const [marks, setMarks] = useState<ReadonlyMap<string, readonly Choice[]>>(new Map());
  useEffect(() => {
    const replaced = new AbortController();
    const budget = { signal: AbortSignal.any([replaced.signal, status.outdated]) };
    const paths = new Set(
      view?.rows.flatMap(({ variable, choices, member }) =>
        variable && isEditable(variable) && (choices || member !== undefined) ? variable.path : [],
      ),
    );
    const ask = async (): Promise<void> => {
      for (let rest = [...paths]; rest.length > 0;) {
        const marked = await status.remote.marks(rest, budget);
        setMarks((before) => new Map([...[...before].filter(([path]) => paths.has(path)), ...marked]));
        rest = rest.slice(marked.length);
      }
    };
    ask().catch(session.fail);
    return () => replaced.abort();
  }, [view]);
  return marks;
}

export function Tree({ shown, target, onSelect, ...context }: Props): JSX.Element {
  const { session, status } = context;
  const viewport = useRef<HTMLDivElement>(null);
  const height = useMedia(PHONE) ? PHONE_ROW_HEIGHT : ROW_HEIGHT;
  const [shape, setShape] = useState({ search: "", filter: "all" as Filter, toggled: new Map<string, boolean>() });
  const [first, setFirst] = useState(0);
  /** The row with the id, wherever it has moved; if that is gone, the one that took its place. */
  const [cursor, setCursor] = useState<{ readonly index: number; readonly id?: string }>({ index: -1 });
  const [wanted, setWanted] = useState<{ readonly index: number }>();
  const count = Math.ceil(screen.height / height) + 2 * SPARE_ROWS;
  const query = { ...shape, start: Math.max(0, first - SPARE_ROWS), count };
  const view = useAnswer(
    context,
    (remote, budget) => session.watched(remote.rows(query, budget)).then((rows) => ({ ...rows, shape, status })),
    [shape, first],
  );
  const marks = useMarks({ session, status: view?.status ?? status }, view);
  const fresh = view?.shape === shape;
  const moved = view?.rows.findIndex(({ id }) => id === cursor.id) ?? -1;
  const selected = moved >= 0 ? view!.start + moved : cursor.index;
  const current = fresh || moved >= 0 ? view?.rows[selected - view.start] : undefined;
  const toggle = ({ id, expanded }: Row): void =>
    setShape({ ...shape, toggled: new Map(shape.toggled).set(id, !expanded) });

  useEffect(() => {
    if (!current) return;
    setCursor((before) => (before === cursor ? { index: selected, id: current.id } : before));
    if (shown) onSelect(current.variable?.path);
  }, [current?.id, selected]);

  useEffect(() => {
    if (!target) return;
    const whole = { ...shape, search: "", filter: "all" as const };
    status.remote.locate(target.path, { ...query, ...whole }).then(({ open, id, index }) => {
      setShape({ ...whole, toggled: new Map([...shape.toggled, ...open.map((outer) => [outer, true] as const)]) });
      setCursor({ index, id });
      setWanted({ index });
      if (target.focus) viewport.current!.focus();
    }, session.fail);
  }, [target]);

  // The tree is only as tall as the last answer says, so a row far down can be scrolled to only after the next.
  useEffect(() => {
    const box = viewport.current!;
    if (!wanted || !fresh || !shown) return;
    const top = wanted.index * height;
    box.scrollTop = Math.min(top, Math.max(box.scrollTop, top + height - box.clientHeight));
    setWanted(undefined);
  }, [wanted, view, shown]);

  // A step can remove the control that made it.
  const focused = useRef<Element | undefined>(undefined);
  useLayoutEffect(() => {
    if (focused.current?.isConnected !== false) return;
    focused.current = undefined;
    if (document.activeElement === document.body) viewport.current!.focus({ preventScroll: true });
  });

  const moveTo = (position: number): void => {
    const index = Math.max(0, Math.min(position, (view?.total ?? 1) - 1));
    setCursor({ index, id: view?.rows[index - view.start]?.id });
    setWanted({ index });
  };
  const page = (): number => Math.floor(viewport.current!.clientHeight / height);
  const controlOfRow = (): HTMLElement | null =>
    viewport.current!.querySelector("[aria-selected=true] :is(input, select, button)");
  const keys: Record<string, () => void> = {
    ArrowDown: () => moveTo(selected + 1),
    ArrowUp: () => moveTo(selected - 1),
    PageDown: () => moveTo(selected + page()),
    PageUp: () => moveTo(selected - page()),
    Home: () => moveTo(0),
    End: () => moveTo(Infinity),
    ArrowRight: () => (current?.expanded === false ? toggle(current) : moveTo(selected + 1)),
    ArrowLeft: () => {
      if (current?.expanded) toggle(current);
      else if (current?.parent)
        status.remote.locate(current.parent, query).then(({ index }) => moveTo(index), session.fail);
    },
    Enter: () => controlOfRow()?.focus(),
    " ": () => {
      const control = controlOfRow();
      if (control?.matches("[type=radio], [type=checkbox], .toggle *")) control.click();
    },
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Escape") viewport.current!.focus();
    if (event.target !== viewport.current || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  };
  const narrow = (change: Partial<typeof shape>): void => {
    setShape({ ...shape, ...change, toggled: new Map() });
    setCursor({ index: -1 });
    viewport.current!.scrollTop = 0;
  };

  const involved = status.conflicts.flatMap(({ variables }) => variables.map(({ path }) => path));
  const isConflicted = ({ id, expanded }: Row): boolean =>
    involved.some((path) => (expanded ? path === id : isWithin(path, id)));
  return (
    <section class="view tree" aria-label="Variables" hidden={!shown}>
      <div class="tools">
        <input
          type="search"
          aria-label="Search names and values"
          placeholder="Search names and values"
          value={shape.search}
          onInput={({ currentTarget }) => narrow({ search: currentTarget.value })}
        />
        <div class="filters" role="group" aria-label="Filter">
          {(Object.keys(FILTERS) as Filter[]).map((filter) => (
            <button type="button" aria-pressed={shape.filter === filter} onClick={() => narrow({ filter })}>
              {FILTERS[filter]}
            </button>
          ))}
        </div>
      </div>
      {view?.total === 0 && (
        <p class="empty">
          {shape.search || shape.filter !== "all" ? "No variable matches." : "The model has no variables."}
        </p>
      )}
      <div
        ref={viewport}
        class="viewport"
        role="tree"
        aria-label="Variables"
        aria-activedescendant={current && `row-${selected}`}
        tabIndex={0}
        style={{ "--row-height": `${height}px` }}
        onKeyDown={onKeyDown}
        onFocusIn={(event) => (focused.current = event.target as Element)}
        onScroll={({ currentTarget }) => setFirst(Math.floor(currentTarget.scrollTop / height / 5) * 5)}
      >
        <div class="rows" style={{ height: `${(view?.total ?? 0) * height}px` }}>
          {view?.rows.map((row, i) => (
            <TreeRow
              key={row.id}
              row={row}
              index={view.start + i}
              marked={row.variable && marks.get(row.variable.path)}
              selected={row === current}
              conflicted={isConflicted(row)}
              onSelect={() => setCursor({ index: view.start + i, id: row.id })}
              onToggle={() => toggle(row)}
              take={session.take}
            />
          ))}
        </div>
      </div>
    </section>
  );
}
