import { createRoot } from "react-dom/client";
import { connect } from "resolvent/worker";
import { App } from "./app";
import type { Values } from "./catalog";
import "./shop.css";

const root = createRoot(document.getElementById("root")!);
connect<Values>(() => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" })).then(
  (shop) => root.render(<App shop={shop} />),
  (error: Error) => root.render(<p role="alert">The shop could not be opened: {error.message}</p>),
);
