import { render } from "preact";
import "./native-inputs";
import "./styles/tokens.css";
import "./styles/base.css";
import { App } from "./app";

render(<App />, document.body);
