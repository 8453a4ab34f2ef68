/** What a catalogue allows for a name. */
const NAME_LENGTH = 24;
const MAIL_HEADER = /^(from|to|cc|subject|date|sent|reply-to|content-[a-z-]+|source|note|updated): /i;
const GREETING = /^(hi|hello|dear|greetings|thanks|thank you|regards|cheers|73|qst)[ ,]/i;
/** Words that introduce elements. A satellite's name may hold one of them, but hardly with another such word. */
const TELLING_WORDS =
  /^(here|th(is|ese|ey)|is|are|for|to|all|from|please|below|follow(s|ing)?|attached|latest|current|weekly|daily|updated?|elements?|elsets?|keps|tles?|sets?|bulletin)$/;
const JOINING_WORDS = /^(the|of|and|new|my|our|your|orbital|keplerian|line)$/;
/** The marks that end a bulletin or a message. */
const END_MARK = /^(73|88|NNNN|END|EOF|EOM|AR|SK)$/;

function readsAsSentence(line: string): boolean {
  if (!/[\p{L}\p{N}]/u.test(line) || /[:!?,;]$|:\/\//.test(line)) return true;
  if (MAIL_HEADER.test(line) || GREETING.test(line)) return true;
  const words = line.slice(0, 200).split(/\s+/);
  const small = words.filter((word) => /^\p{Ll}{2,}[.,]?$/u.test(word)).length;
  if (words.length >= 8 || small >= 4 || (small >= 1 && line.endsWith("."))) return true;
  const plain = words.map((word) => word.toLowerCase().replace(/[.,:]$/, ""));
  const telling = plain.filter((word) => TELLING_WORDS.test(word)).length;
  return telling >= 1 && telling + plain.filter((word) => JOINING_WORDS.test(word)).length >= 2;
}

/** Short, and in capitals or with a digit, as catalogues write names. */
export function looksLikeCatalogueName(line: string): boolean {
  if (/^0\s/.test(line)) return true;
  if (line.length > NAME_LENGTH || END_MARK.test(line) || readsAsSentence(line)) return false;
  return /^[\p{L}\p{N}]/u.test(line) && (line === line.toUpperCase() || /^\S+([ -]\S+)?[ -]\d/.test(line));
}

/** Where a line stands that has a TLE below it. */
export interface Surroundings {
  /** Whether other text stands between it and the set before. */
  readonly followsText: boolean;
  /** Whether an empty line parts it from the TLE. */
  readonly isDetached: boolean;
}

/** Whether the line above a TLE is its satellite's name, and not the end of the text around it. */
export function isName(line: string, { followsText, isDetached }: Surroundings): boolean {
  if (/^0(\s|$)/.test(line)) return true;
  if (readsAsSentence(line)) return false;
  if (!followsText) return true;
  return isDetached ? looksLikeCatalogueName(line) : !/^\p{Ll}+,? /u.test(line);
}
