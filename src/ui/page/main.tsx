import "./page.css";
import "./tree.css";
import "./panels.css";
import "./picture.css";
import { render, type JSX } from "preact";
import { useEffect, useMemo, useReducer, useState } from "preact/hooks";
import { Conflicts } from "./conflicts.js";
import { Details } from "./details.js";
import { Figures } from "./figures.js";
import { nothingIfRefused, useAnswer, type Context } from "./hooks.js";
import { Layers } from "./layers.js";
import { Notices } from "./notices.js";
import { PictureView } from "./picture.js";
import { followProject } from "./server.js";
import { Session } from "./session.js";
import { Toolbar } from "./toolbar.js";
import { Tree } from "./tree.js";

const VIEWS = ["List", "Diagram"] as const;

function Workspace(context: Context): JSX.Element {
  const { projects } = context.status.remote.model;
  const [view, setView] = useState<(typeof VIEWS)[number]>("List");
  const [selected, setSelected] = useState<string>();
  const [target, setTarget] = useState<{ path: string; focus: boolean }>();
  const reveal = (path: string): void => {
    setSelected(path);
    setTarget({ path, focus: view === "List" });
  };
  // A step may remove the selected element; its details then simply go.
  const details = useAnswer(
    context,
    (remote, budget) => (selected === undefined ? undefined : remote.details(selected, budget).catch(nothingIfRefused)),
    [selected],
  );
  const views = (
    <div class="switch" role="group" aria-label="View">
      {VIEWS.map((name) => (
        <button type="button" aria-pressed={view === name} onClick={() => setView(name)}>
          {name}
        </button>
      ))}
    </div>
  );
  return (
    <main>
      <div class="views">
        {views}
        <Tree {...context} shown={view === "List"} target={target} onSelect={setSelected} />
        {view === "Diagram" && <PictureView {...context} selected={selected} onSelect={reveal} />}
      </div>
      <aside aria-label="Explanations">
        <Conflicts {...context} reveal={reveal} />
        <Details details={details} reveal={reveal} take={view === "Diagram" ? context.session.take : undefined} />
        {projects.length > 1 && <Layers projects={projects} details={details} />}
      </aside>
    </main>
  );
}

function App(): JSX.Element {
  const [, redraw] = useReducer((count: number, _: void) => count + 1, 0);
  const session = useMemo(() => new Session(redraw), []);
  const [name, setName] = useState("Resolvent");
  const [brokenBy, setBrokenBy] = useState<string>();
  useEffect(() => {
    followProject((project) => {
      setName(project.name);
      document.title = `${project.name} · Resolvent`;
      void session.open(project);
    }, setBrokenBy).catch(() =>
      session.fail(new Error("The model could not be fetched. Is the server still running?")),
    );
  }, []);
  const { status } = session;
  return (
    <>
      <header>
        <h1>{name}</h1>
        <Toolbar session={session} status={status} />
        {status && <Figures session={session} status={status} />}
        {brokenBy && (
          <p class="broken" role="alert">
            <b>The model on disk has errors, so the page keeps the last one that loaded.</b>
            <code>{brokenBy}</code>
          </p>
        )}
      </header>
      {status && <Workspace session={session} status={status} />}
      <Notices session={session} notice={session.notice} slow={session.slow} />
    </>
  );
}

render(<App />, document.body);
