import "./feed/no-eval.ts";
import "./theme/tokens.css";
import "./theme/base.css";
import { render } from "preact";
import { followAddress } from "./address/selection.ts";
import { connect } from "./feed/connect.ts";
import { Feed } from "./feed/feed.ts";
import { listenForShortcuts } from "./keyboard/shortcuts.ts";
import { Console } from "./layout/console.tsx";
import { followTheme } from "./theme/theme.ts";

const feed = new Feed();
followTheme();
followAddress();
listenForShortcuts();
render(<Console feed={feed} ask={connect(feed)} />, document.body);
