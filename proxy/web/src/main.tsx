import "@fontsource-variable/inter/wght.css";
import "./shared/styles/index.css";
import { render } from "preact";
import { App } from "./app/App";

render(<App />, document.body);
