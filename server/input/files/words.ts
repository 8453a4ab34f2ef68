/** `Latitude (°N)`, `latDeg` and `LAT_DEG` alike come apart into words, in lower case and without accents. */
export function wordsOf(title: string): string[] {
  const spaced = title
    .slice(0, 200)
    .replace(/MHz/g, " mhz")
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[°º]/g, " deg ")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(
      /\b(lat|lon|alt)(deg|m)\b|\b(min)(elevation|elev|el|horizon)(deg)?\b|\b(station|site)(name)\b/g,
      "$1 $2 $3 $4 $5 $6 $7",
    );
  return spaced.match(/\p{L}+|\d+/gu) ?? [];
}
