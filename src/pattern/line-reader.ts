import type { ByteText } from './byte-text.js';

/** A longer line, its line end included, matches no pattern: it is kept, and never held in memory. */
export const MAX_LINE_BYTES = 1024 * 1024;

/** Small enough that a line inside one is within the limit, and that its text stays off the large heap. */
const WINDOW_BYTES = 64 * 1024;
const LINE_FEED = 10;

export interface ByteSink {
  /** The bytes may be kept without a copy: the caller never changes them. */
  write(chunk: Buffer): void;
  end(): void;
}

/** Whole lines, or else a piece of an overlong one. */
export class Lines {
  private copy: ByteText | undefined;

  constructor(
    readonly bytes: Buffer,
    readonly isOverlong = false,
  ) {}

  get text(): ByteText {
    this.copy ??= this.bytes.toString('latin1');
    return this.copy;
  }
}

/** Cuts a stream into runs of whole lines. */
export function createLineReader(take: (lines: Lines) => void): ByteSink {
  let partial: Buffer[] = [];
  let partialBytes = 0;

  function takeLines(bytes: Buffer): void {
    if (bytes.length > 0) take(new Lines(bytes));
  }

  function extendLine(piece: Buffer): void {
    if (piece.length === 0) return;
    partial.push(piece);
    partialBytes += piece.length;
    if (partialBytes > MAX_LINE_BYTES) for (const held of partial.splice(0)) take(new Lines(held, true));
  }

  function endLine(): void {
    if (partialBytes === 0) return;
    const line = Buffer.concat(partial);
    partial = [];
    partialBytes = 0;
    takeLines(line);
  }

  function read(window: Buffer): void {
    const end = window.lastIndexOf(LINE_FEED) + 1;
    let start = 0;
    if (end > 0 && partialBytes > 0) {
      start = window.indexOf(LINE_FEED) + 1;
      extendLine(window.subarray(0, start));
      endLine();
    }
    takeLines(part(window, start, end));
    if (end < window.length) extendLine(window.subarray(end));
  }

  return {
    write(chunk) {
      for (let at = 0; at < chunk.length; at += WINDOW_BYTES) read(part(chunk, at, at + WINDOW_BYTES));
    },
    end: endLine,
  };
}

/** As `subarray`, but makes no new view of the whole. */
export function part(bytes: Buffer, start: number, end: number): Buffer {
  return start === 0 && end >= bytes.length ? bytes : bytes.subarray(start, end);
}
