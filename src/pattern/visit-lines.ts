import type { ByteText } from './byte-text.js';
import type { Lines } from './line-reader.js';
import type { RuleSet } from './rule-set.js';

/** `line` has no line end; `start` and `next` are the offsets of this line and the following one. */
type Visit = (line: ByteText, start: number, next: number) => void;

const LINE_FEED = 10;
const RETURN = 13;
/** Node looks for a shorter literal by its first byte alone. */
const LONG_LITERAL = 8;

/**
 * Visits the lines that the rules may concern, and always the first, which has no line feed before it for a
 * hint to find. While `inBlock` says so, no line is passed over.
 */
export function visitLines(lines: Lines, rules: RuleSet, visit: Visit, inBlock?: () => boolean): void {
  if (lines.isOverlong) return;
  if (rules.literals) visitByLiterals(lines.bytes, rules.literals, visit);
  else visitByHint(lines.text, rules.hint, visit, inBlock);
}

function visitByHint(text: ByteText, hint: RegExp, visit: Visit, inBlock?: () => boolean): void {
  for (let start = 0; start < text.length; ) {
    if (start > 0 && !inBlock?.()) {
      hint.lastIndex = start - 1;
      const found = hint.exec(text);
      if (!found) return;
      start = text.lastIndexOf('\n', found.index) + 1;
      if (start === text.length) return;
    }
    const feed = text.indexOf('\n', start);
    const next = feed < 0 ? text.length : feed + 1;
    const end = feed < 0 ? next : feed;
    visit(text.slice(start, end > start && text[end - 1] === '\r' ? end - 1 : end), start, next);
    start = next;
  }
}

/** Spares the copy as text, which would be a third of all that a backup allocates. */
function visitByLiterals(bytes: Buffer, literals: readonly Buffer[], visit: Visit): void {
  // Where each is next found. Searching again only past that keeps the time linear.
  const places = literals.map(() => -1);
  for (let start = 0; start < bytes.length; ) {
    const feed = bytes.indexOf(LINE_FEED, start);
    const next = feed < 0 ? bytes.length : feed + 1;
    const end = feed < 0 ? next : feed;
    visit(
      bytes.toString('latin1', start, end > start && bytes[end - 1] === RETURN ? end - 1 : end),
      start,
      next,
    );
    if (next === bytes.length) return;
    let nearest = bytes.length;
    for (let index = 0; index < literals.length; index++) {
      if ((places[index] as number) < feed) {
        const found = find(literals[index] as Buffer, bytes, feed);
        places[index] = found < 0 ? bytes.length : found;
      }
      nearest = Math.min(nearest, places[index] as number);
    }
    if (nearest === bytes.length) return;
    start = bytes.lastIndexOf(LINE_FEED, nearest) + 1;
  }
}

/** A search stops wherever the first byte stands, so it starts with what follows a line feed: that may be rare. */
function find(literal: Buffer, bytes: Buffer, from: number): number {
  if (literal[0] !== LINE_FEED || literal.length <= LONG_LITERAL) return bytes.indexOf(literal, from);
  const found = bytes.indexOf(literal.subarray(1), from + 1);
  if (found < 0) return found;
  return bytes[found - 1] === LINE_FEED ? found - 1 : bytes.indexOf(literal, found);
}
