import { createRequire } from "node:module";
import type AdmZip from "adm-zip";
import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { MEBIBYTE } from "./read-bytes.ts";
import { decodeText } from "./read-text.ts";

const MAX_PARTS = 10_000;

/** A zip file, such as a workbook or a KMZ, whose parts are unpacked in memory as they are asked for. */
export class ZipArchive {
  readonly #file: string;
  readonly #parts: ReadonlyMap<string, AdmZip.IZipEntry>;
  #unpackedBytes = 0;

  constructor(bytes: Buffer, file: string) {
    // The library is loaded on first use, since most runs read no zip file.
    const Library: typeof AdmZip = createRequire(import.meta.url)("adm-zip");
    this.#file = file;
    const zip = this.#undamaged(() => new Library(bytes, { noSort: true }));
    if (zip.getEntryCount() > MAX_PARTS)
      throw new InputError(`${file}: this zip file has more than ${MAX_PARTS} parts. Is it the right one?`);
    const entries = this.#undamaged(() => zip.getEntries());
    this.#parts = new Map(entries.map((entry) => [entry.entryName.replaceAll("\\", "/"), entry]));
  }

  get names(): string[] {
    return [...this.#parts.keys()];
  }

  /** Undefined if there is no such part. `maxBytes` bounds all that has been unpacked, this part included. */
  textOf(name: string, maxBytes: number): string | undefined {
    const part = this.#parts.get(name);
    if (!part) return undefined;
    if (part.header.flags & 1)
      throw new InputError(`${this.#file}: this zip file has a password. Save it again without one.`);
    // The library stops at the size that a part declares, so a false one cannot get round the limit.
    this.#unpackedBytes += Math.max(part.header.size, part.header.compressedSize);
    if (this.#unpackedBytes > maxBytes) {
      throw new InputError(
        `${this.#file}: the file unpacks to more than the limit of ${maxBytes / MEBIBYTE} MiB. Is it the right one?`,
      );
    }
    return decodeText(
      this.#undamaged(() => part.getData()),
      this.placeOf(name),
    );
  }

  /** For example `sites.kmz, part "doc.kml"`. */
  placeOf(name: string): string {
    return `${this.#file}, part ${quoted(name)}`;
  }

  #undamaged<T>(read: () => T): T {
    try {
      return read();
    } catch {
      throw new InputError(
        `${this.#file}: this zip file is damaged or cut short. Copy or download it again.`,
      );
    }
  }
}
