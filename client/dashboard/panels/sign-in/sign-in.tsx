import "./sign-in.css";
import type { VNode } from "preact";
import { Button } from "../../controls/button.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { token } from "../../state/identity.ts";

export function SignIn(): VNode {
  return (
    <form
      class="sign-in panel"
      aria-label="Sign in"
      onSubmit={(event) => {
        event.preventDefault();
        token.value = String(new FormData(event.currentTarget).get("token")).trim();
        event.currentTarget.reset();
      }}
    >
      <h2>Sign in</h2>
      <p class="muted">This server needs a token. It is kept until you close this tab.</p>
      <label class="field">
        Token
        <input name="token" type="password" autocomplete="off" required autofocus />
      </label>
      <p role="alert">{token.value && <StatusText tone="alarm" text="The server refused that token." />}</p>
      <Button type="submit" class="primary">
        Sign in
      </Button>
    </form>
  );
}
