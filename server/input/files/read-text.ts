import { isUtf8 } from "node:buffer";
import { InputError } from "../../../shared/errors/input-error.ts";
import { binaryFormatRefusal } from "./known-formats.ts";
import { lineCounter } from "./lines.ts";
import { readBytes } from "./read-bytes.ts";

const DECLARED_IN_XML = /^<\?xml[^>]*\sencoding=["'](?!utf)([\w-]+)["']/i;
const DECLARED_IN_MAIL = /^Content-Type: *text\/\w+;\s{0,9}charset="?(?!utf)([\w-]+)/im;

/** Called for the name of the code page, if a file turns out not to be Unicode. */
type AskCodePage = () => string;

/** Whether this is a WHATWG label that Node knows, such as `windows-1251` or `shift_jis`. */
export function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

function withPlainLineEnds(text: string): string {
  return text.replace(/\r\r?\n|\r/g, "\n");
}

/** Without a byte-order mark, UTF-16 shows by the zero half of its first character (YAML 1.2, §5.2). */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return "utf-8";
}

/** As `readText`, for bytes that have been read. */
export function decodeText(bytes: Buffer, path: string, legacy?: AskCodePage): string {
  const refusal = binaryFormatRefusal(bytes);
  if (refusal) throw new InputError(`${path}: ${refusal}`);
  const encoding = encodingOf(bytes);
  let text = withPlainLineEnds(new TextDecoder(encoding).decode(bytes));
  if (text.includes("\0"))
    throw new InputError(`${path}: this is no text in UTF-8 or UTF-16. Save it as UTF-8.`);
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    const line = lineCounter(text)(text.indexOf("\uFFFD"));
    const declared = DECLARED_IN_XML.exec(text.slice(0, 200)) ?? DECLARED_IN_MAIL.exec(text.slice(0, 16_384));
    const codePage = declared?.[1] ?? legacy?.();
    // A legacy code page doesn't say which one it is, and a wrong guess would change names silently.
    if (!codePage || !isEncoding(codePage)) {
      throw new InputError(`${path}:${line}: this line is not in UTF-8 or UTF-16. Save the file as UTF-8.`);
    }
    // Without `stream`, some versions of Node read Windows-1252 as ISO 8859-1.
    text = withPlainLineEnds(new TextDecoder(codePage).decode(bytes, { stream: true }));
  }
  // Text pasted from a web page has no-break spaces, which look like spaces but neither indent nor separate.
  // Files that were joined end to end have byte-order marks inside, and DOS ends a file with Ctrl-Z.
  // A JSON text sequence (RFC 7464) begins each object with a record separator.
  const plain = text
    .normalize()
    .replaceAll("\u00A0", " ")
    .replaceAll("\n\uFEFF", "\n")
    .replaceAll("\x1E{", "{");
  return plain.endsWith("\x1A") ? plain.slice(0, -1) : plain;
}

/**
 * A user's text file, however it was saved: with no byte-order mark, LF line ends and composed accents.
 * One in a legacy code page is refused, unless it declares which or `legacy` names one.
 */
export function readText(path: string, maxBytes: number, legacy?: AskCodePage): string {
  return decodeText(readBytes(path, maxBytes), path, legacy);
}
