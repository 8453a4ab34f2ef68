import "./no-eval.ts";
import "./styles/tokens.css";
import "./styles/base.css";
import { render } from "preact";
import { listenForShortcuts } from "./controls/shortcuts.ts";
import { connect } from "./state/connect.ts";
import { followUrl } from "./state/selection.ts";
import { followTheme } from "./state/theme.ts";
import { Console } from "./views/console.tsx";

followTheme();
followUrl();
listenForShortcuts();
render(<Console store={connect()} />, document.body);
