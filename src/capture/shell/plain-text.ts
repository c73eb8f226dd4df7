import { DELETE, LINE_FEED, RETURN, SPACE, TAB } from './ascii.js';

/** Where a copy stopped in the source and in the target, and where its last line starts if it ended any. */
interface Copied {
  read: number;
  written: number;
  lineStart: number | undefined;
}

/** For a shorter run of text, making the views costs more than they save. */
const MIN_BULK_BYTES = 96;
const RETURN_AND_FEED = RETURN | (LINE_FEED << 8);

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

/** Copies text, with LF for CR LF, up to the first byte that needs a terminal. */
export function copyPlainText(source: Buffer, from: number, target: Buffer, to: number): Copied {
  const copied: Copied = { read: from, written: to, lineStart: undefined };
  copyByBytes(source, target, copied, Math.min(source.length, from + MIN_BULK_BYTES));
  if (copied.read - from < MIN_BULK_BYTES) return copied;
  copyInBulk(viewOf(source), viewOf(target), copied);
  copyByBytes(source, target, copied, source.length);
  return copied;
}

function copyByBytes(source: Buffer, target: Buffer, copied: Copied, limit: number): void {
  let { read, written } = copied;
  for (; read < limit; read++) {
    let byte = source[read] as number;
    if (byte === RETURN && read + 1 < source.length && source[read + 1] === LINE_FEED) {
      byte = LINE_FEED;
      read++;
    }
    if (byte === LINE_FEED) copied.lineStart = written + 1;
    else if (byte < SPACE ? byte !== TAB : byte === DELETE) break;
    target[written++] = byte;
  }
  copied.read = read;
  copied.written = written;
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/**
 * Nearly all output passes through here, so it moves eight bytes at a time and leaves the last few.
 * Each `| 0` spares V8 a check for overflow, which together would be a third of the time.
 */
function copyInBulk(source: DataView, target: DataView, copied: Copied): void {
  const last = (source.byteLength - 10) | 0;
  let read = copied.read | 0;
  let written = copied.written | 0;
  let lineStart = -1;
  while (read <= last) {
    const low = source.getInt32(read, true);
    const high = source.getInt32((read + 4) | 0, true);
    target.setInt32(written, low, true);
    target.setInt32((written + 4) | 0, high, true);
    const lowMarks = unprintableIn(low);
    const highMarks = unprintableIn(high);
    if ((lowMarks | highMarks) === 0) {
      read = (read + 8) | 0;
      written = (written + 8) | 0;
      continue;
    }
    const plain = lowMarks === 0 ? 4 + firstMarked(highMarks) : firstMarked(lowMarks);
    read = (read + plain) | 0;
    written = (written + plain) | 0;
    const pair = source.getUint16(read, true);
    const byte = pair === RETURN_AND_FEED ? LINE_FEED : pair & 0xff;
    if (byte === LINE_FEED) lineStart = (written + 1) | 0;
    else if (byte < SPACE ? byte !== TAB : byte === DELETE) break;
    target.setUint8(written, byte);
    read = (read + (pair === RETURN_AND_FEED ? 2 : 1)) | 0;
    written = (written + 1) | 0;
  }
  copied.read = read;
  copied.written = written;
  if (lineStart >= 0) copied.lineStart = lineStart;
}

/** The top bit of the first byte that is not printable ASCII, and perhaps of later ones: it borrows, or reaches DEL. */
function unprintableIn(word: number): number {
  return (word | (word - 0x20202020) | (word + 0x01010101)) & 0x80808080;
}

function firstMarked(marks: number): number {
  return (31 - Math.clz32(marks & ((0 - marks) | 0))) >> 3;
}
