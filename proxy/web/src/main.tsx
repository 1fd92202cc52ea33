import "@fontsource-variable/inter/wght.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/canvas.css";
import "./styles/views.css";
import { render } from "preact";
import { App } from "./app/App";

render(<App />, document.body);
