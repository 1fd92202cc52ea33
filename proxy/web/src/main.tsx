import "@fontsource-variable/inter/wght.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/popups.css";
import "./styles/status.css";
import "./styles/canvas.css";
import "./styles/views.css";
import "./styles/facets.css";
import "./styles/narrow.css";
import { render } from "preact";
import { App } from "./app/App";

render(<App />, document.body);
