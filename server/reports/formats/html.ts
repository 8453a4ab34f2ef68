/** Markup that is safe to put in a page as it is. */
export class Html {
  readonly #markup: string;

  constructor(markup: string) {
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

/** Makes text stay text in HTML and XML, in elements and in quoted attributes. */
function escapeMarkup(text: string): string {
  return (
    text
      .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
      // XML has no way to spell these.
      .replace(/(?![\t\n\r])\p{Cc}|[\ufffe\uffff]|\p{Cs}/gu, "\ufffd")
  );
}

function markupOf(content: Content): string {
  if (content instanceof Html) return String(content);
  if (Array.isArray(content)) return content.map(markupOf).join("");
  return content === false || content === null || content === undefined ? "" : escapeMarkup(String(content));
}

/** A template whose values are escaped, unless they are `Html` already. Lists are joined. */
export function html(parts: TemplateStringsArray, ...values: readonly Content[]): Html {
  return new Html(parts.map((part, index) => part + markupOf(values[index])).join(""));
}

const STYLE = `
:root { color-scheme: light dark; --page: #fff; --ink: #1b2330; --faint: #566274; --line: #d5dbe4;
  --panel: #f3f5f8; --good: #14713f; --caution: #8a5a00; --bad: #b4231b; --accent: #1d5fb4; }
@media (prefers-color-scheme: dark) { :root { --page: #10151c; --ink: #e3e8ef; --faint: #9aa6b6;
  --line: #2c3643; --panel: #19212b; --good: #4ccb8a; --caution: #f0b84a; --bad: #ff7b72; --accent: #6cb0ff; } }
body { max-width: 66rem; margin: 2rem auto; padding: 0 1rem; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; }
h1 { font-size: 1.6rem; margin-bottom: .25rem; } h2 { font-size: 1.15rem; margin-top: 2rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem 1.25rem .25rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th { color: var(--faint); font-weight: 500; } .number { text-align: right; } .faint { color: var(--faint); }
.good { color: var(--good); } .caution { color: var(--caution); } .bad { color: var(--bad); }
svg { max-width: 100%; height: auto; } svg text { fill: var(--ink); }
`;

/** A whole page that needs no other file, and can load none. `style` is the product's own CSS, never a user's. */
export function page(title: string, body: Html, style = ""): string {
  return String(html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title>
<style>${new Html(STYLE + style)}</style>
</head>
<body><main>${body}</main></body>
</html>
`);
}
