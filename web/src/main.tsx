import { render } from "preact";
import "./styles/tokens.css";

render(<h1>Lampwall</h1>, document.body);
