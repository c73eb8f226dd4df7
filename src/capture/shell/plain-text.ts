import { LINE_FEED, RETURN, TAB } from './ascii.js';

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The top bit of the first byte that is not printable ASCII, and perhaps of later ones: it borrows, or reaches DEL. */
function unprintableIn(word: number): number {
  return (word | (word - 0x20202020) | (word + 0x01010101)) & 0x80808080;
}

/**
 * Copies text, with LF for CR LF, up to the first byte that needs a terminal. Nearly all output passes
 * through here, so it moves four bytes at a time where it can.
 */
export function copyPlainText(
  source: DataView,
  from: number,
  target: DataView,
  to: number,
): { read: number; written: number; lineStart: number | undefined } {
  const length = source.byteLength;
  let read = from;
  let written = to;
  let lineStart = -1;
  while (read < length) {
    while (read + 4 <= length) {
      const word = source.getInt32(read, true);
      const marks = unprintableIn(word);
      target.setInt32(written, word, true);
      if (marks !== 0) {
        const plain = (31 - Math.clz32(marks & -marks)) >> 3;
        read += plain;
        written += plain;
        break;
      }
      read += 4;
      written += 4;
    }
    if (read === length) break;
    let byte = source.getUint8(read);
    if (byte === RETURN && read + 1 < length && source.getUint8(read + 1) === LINE_FEED) {
      byte = LINE_FEED;
      read++;
    }
    if (byte === LINE_FEED) lineStart = written + 1;
    else if (byte < 0x20 ? byte !== TAB : byte === 0x7f) break;
    target.setUint8(written++, byte);
    read++;
  }
  return { read, written, lineStart: lineStart < 0 ? undefined : lineStart };
}
