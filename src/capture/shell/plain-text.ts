import { DELETE, LINE_FEED, RETURN, SPACE, TAB } from './ascii.js';

/** Where a copy stopped in the source and in the target, and where its last line starts if it ended any. */
interface Copied {
  read: number;
  written: number;
  lineStart: number | undefined;
}

/** For fewer bytes, making the views costs more than they save. */
const MIN_BULK_BYTES = 128;

/** Copies text up to the first control character. */
export function copyWithinLine(source: Buffer, from: number, target: Buffer, to: number): Copied {
  let read = from;
  let written = to;
  for (; read < source.length; read++) {
    const byte = source[read] as number;
    if (byte < SPACE || byte === DELETE) break;
    target[written++] = byte;
  }
  return { read, written, lineStart: undefined };
}

/** Copies text, with LF for CR LF, at most up to the first byte that needs a terminal. */
export function copyPlainText(source: Buffer, from: number, target: Buffer, to: number): Copied {
  if (source.length - from < MIN_BULK_BYTES) return copyWithinLine(source, from, target, to);
  return copyInBulk(viewOf(source), from, viewOf(target), to);
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The top bit of the first byte that is not printable ASCII, and perhaps of later ones: it borrows, or reaches DEL. */
function unprintableIn(word: number): number {
  return (word | (word - 0x20202020) | (word + 0x01010101)) & 0x80808080;
}

/** Nearly all output passes through here, so it moves four bytes at a time where it can. */
function copyInBulk(source: DataView, from: number, target: DataView, to: number): Copied {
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
