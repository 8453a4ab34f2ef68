/** What a catalogue allows for a name. */
const NAME_LENGTH = 24;
/** How most of a catalogue is named, such as STARLINK-1007. That is quicker to see than that it is no prose. */
const NUMBERED_NAME = /^[A-Z]{2,20}[ -]\d[\dA-Z ()/-]{0,20}$/;
const MAIL_HEADER = /^(from|to|cc|subject|date|sent|reply-to|content-[a-z-]+|source|note|updated): /i;
const GREETING = /^(hi|hello|dear|greetings|thanks|thank you|regards|cheers|73)([ ,]|$)/i;
/** Words that introduce elements. A satellite's name may hold one of them, but hardly with another such word. */
const TELLING_WORDS =
  /^(here|th(is|ese|ey)|is|are|for|to|all|from|please|below|follow(s|ing)?|attached|latest|current|weekly|daily|updated?|elements?|elsets?|keps|tles?|sets?|bulletin|qst|de)$/;
const JOINING_WORDS = /^(the|of|and|new|my|our|your|orbital|keplerian|line)$/;
/** What ends a bulletin, or heads a section of one. */
const LAYOUT_MARK = /^(73|88|NNNN|EOF|EOM|AR|SK|BT)$|^END\b|\b(SATELLITES|SATS)$/;

/** Capitals are how catalogues write, so HELLO TEST 1 and OBJECT A? are names, though they have the marks of prose. */
function hasMarksOfProse(line: string): boolean {
  if (!/[\p{L}\p{N}]/u.test(line) || /[,;。：]$|:\/\/|^\w+=| = /.test(line) || MAIL_HEADER.test(line))
    return true;
  const isCapitals = line.length <= NAME_LENGTH && /^[A-Z]/.test(line) && line === line.toUpperCase();
  return !isCapitals && (/[:!?]$/.test(line) || (GREETING.test(line) && !/ \d+$/.test(line)));
}

function readsAsSentence(line: string): boolean {
  if (hasMarksOfProse(line)) return true;
  const words = line.slice(0, 200).split(/\s+/);
  const small = words.filter((word) => /^\p{Ll}{2,}[.,]?$/u.test(word)).length;
  if (words.length >= 8 || small >= 4 || (small >= 1 && line.endsWith("."))) return true;
  const plain = words.map((word) => word.toLowerCase().replace(/[.,:!?]$/, ""));
  const telling = plain.filter((word) => TELLING_WORDS.test(word)).length;
  const joining = plain.filter((word) => JOINING_WORDS.test(word)).length;
  return telling >= 1 && telling + joining >= Math.min(2, words.length);
}

/** Short, and in capitals or with a digit, as catalogues write names. */
function looksLikeCatalogueName(line: string): boolean {
  if (/^0\s/.test(line)) return true;
  if (line.length > NAME_LENGTH || /[:!]$/.test(line) || LAYOUT_MARK.test(line) || readsAsSentence(line))
    return false;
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
  if (/^0(\s|$)/.test(line) || NUMBERED_NAME.test(line)) return true;
  if (readsAsSentence(line)) return false;
  if (!followsText) return true;
  return isDetached ? looksLikeCatalogueName(line) : !/^\p{Ll}+,? /u.test(line);
}

/** Where a line stands that has a named set above it, and none below. */
export interface Aftermath {
  readonly isNextLine: boolean;
  /** Whether the file has had no prose so far. */
  readonly isOnlyText: boolean;
}

/** Whether such a line is the name of a set that has lost its lines, and not a heading or a signature. */
export function isLostName(line: string, { isNextLine, isOnlyText }: Aftermath): boolean {
  if (looksLikeCatalogueName(line)) return isNextLine || isOnlyText;
  return (
    isNextLine && isOnlyText && /^\p{L}/u.test(line) && !LAYOUT_MARK.test(line) && !readsAsSentence(line)
  );
}
