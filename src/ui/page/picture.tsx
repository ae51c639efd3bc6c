/** The second view: the graph or feature diagram of the present values, or of one product after another. */
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isWithin, shortPath } from "../format.js";
import type { Picture } from "../views.js";
import { useAnswer, useMedia, type Context } from "./hooks.js";
import { PanZoom } from "./pan-zoom.js";
import { apply } from "./steps.js";
import { Action } from "./toolbar.js";

interface Props extends Context {
  readonly selected?: string;
  readonly onSelect: (path: string) => void;
}

function captionOf({ product, end }: Picture): string {
  if (product)
    return `Product ${product.position + 1}${{ exhausted: ", the last", unknown: ", the last found", more: "" }[end ?? "more"]}`;
  return end === undefined ? "" : end === "exhausted" ? "No product is left" : "No product was found";
}

/** The elements drawn for the path or, failing that, for the nearest that holds it. */
function elementsFor(path: string, picture: Element): SVGElement[] {
  const holding = [...picture.querySelectorAll<SVGElement>("[data-path]")].filter(({ dataset }) =>
    isWithin(path, dataset.path!),
  );
  const longest = Math.max(...holding.map(({ dataset }) => dataset.path!.length));
  return holding.filter(({ dataset }) => dataset.path!.length === longest);
}

/** Where reading starts: a tree's root, or a graph's leftmost box. */
function firstNodeOf(picture: Element): Element | undefined {
  const leftOf = (box: Element): number => box.getBoundingClientRect().left;
  const [box] = [...picture.querySelectorAll(".rv-node")].sort((a, b) => leftOf(a) - leftOf(b));
  return picture.querySelector(".rv-feature") ?? box;
}

export function PictureView({ selected, onSelect, ...context }: Props): JSX.Element {
  const { session, status } = context;
  const [frame, content] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const panZoom = useRef<PanZoom | undefined>(undefined);
  const theme = useMedia("(prefers-color-scheme: dark)") ? "dark" : "light";
  const [root, setRoot] = useState<string>();
  const [browsing, setBrowsing] = useState<{ readonly position: number; readonly under: string }>();
  const product = browsing?.under === status.saved ? browsing.position : undefined;
  const picture = useAnswer(
    context,
    (remote, budget) =>
      session.watched(remote.picture({ theme, root, product }, budget)).then(
        (drawn) => ({ ...drawn, root, status }),
        (error: unknown) => {
          // Back to what can be drawn, unless the question has only been replaced.
          if (!budget.signal.aborted) {
            setRoot(undefined);
            setBrowsing(undefined);
          }
          throw error;
        },
      ),
    [theme, root, product],
  );

  useLayoutEffect(() => void (panZoom.current = new PanZoom(frame.current!, content.current!)), []);
  useLayoutEffect(() => {
    if (picture)
      content.current!.replaceChildren(new DOMParser().parseFromString(picture.svg, "image/svg+xml").documentElement);
  }, [picture?.svg]);
  useLayoutEffect(() => {
    if (!picture) return;
    const [centre] = elementsFor(picture.root ?? selected ?? "", content.current!);
    panZoom.current!.start(centre ?? firstNodeOf(content.current!));
  }, [!picture, picture?.root, picture?.product?.position]);
  useLayoutEffect(() => {
    const elements = selected === undefined ? [] : elementsFor(selected, content.current!);
    for (const element of elements) element.classList.add("selected");
    if (elements.length > 0) panZoom.current!.bringIntoView(elements[0]);
    return () => elements.forEach((element) => element.classList.remove("selected"));
  }, [picture?.svg, selected]);

  const onClick = ({ target }: MouseEvent): void => {
    const { path, root: more } = (target as Element).closest<SVGElement>("[data-path], [data-root]")?.dataset ?? {};
    if (more !== undefined) setRoot(more);
    else if (path !== undefined) onSelect(path);
  };
  const drawn = picture?.status === status ? picture.product : undefined;
  const next = (): void => setBrowsing({ position: (drawn?.position ?? -1) + 1, under: status.saved });
  return (
    <section class="view picture" aria-label="Diagram">
      <div class="tools">
        <Action label="Next product" enabled={!!picture && !picture.end} act={next} />
        <span class="joined">
          <Action label="Take it" enabled={!!drawn} act={() => session.take(apply(drawn!.decisions))} />
          <Action label="Back" enabled={product !== undefined} act={() => setBrowsing(undefined)} />
        </span>
        <span class="caption" role="status">
          {picture && captionOf(picture)}
        </span>
        <Action
          label={root === undefined ? "Around selection" : `All, not only ${shortPath(root)}`}
          enabled={root !== undefined || selected !== undefined}
          act={() => setRoot(root === undefined ? selected : undefined)}
        />
      </div>
      <div class="stage">
        <div
          ref={frame}
          class="viewport"
          role="group"
          aria-label="Drawing. Arrow keys move it; plus, minus and zero scale it."
          tabIndex={0}
        >
          <div ref={content} class="content" onClick={onClick} />
        </div>
        <span class="joined zoom">
          <button type="button" class="out" aria-label="Zoom out" onClick={() => panZoom.current!.zoom(-1)} />
          <Action label="Fit" act={() => panZoom.current!.fit()} />
          <button type="button" class="in" aria-label="Zoom in" onClick={() => panZoom.current!.zoom(1)} />
        </span>
      </div>
    </section>
  );
}
