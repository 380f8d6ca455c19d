import { render } from "preact";
import { App } from "./App";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/shell.css";
import "./styles/library.css";
import "./styles/workspace.css";
import "./styles/knowledge.css";
import "./styles/generate.css";

render(<App />, document.body);
