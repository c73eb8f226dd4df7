import { Socket, type SocketConstructorOpts } from 'node:net';

/** A socket that holds more is served at once, which bounds memory. */
const MAX_HELD_BYTES = 16 * 1024;

/** All sockets read into this, since Node would allocate 64 KiB for each echo and prompt. */
const landing = Buffer.allocUnsafeSlow(64 * 1024);

/**
 * Hands on what it read only when all sockets have been read, in the same round of the event loop. The same code
 * then runs for one device after another and stays in the processor's caches.
 */
export class BatchedSocket extends Socket {
  static readonly #waiting = new Set<BatchedSocket>();

  readonly #held: Buffer[] = [];
  #heldBytes = 0;

  constructor() {
    const onread = { buffer: landing, callback: (length: number): boolean => this.#hold(length) };
    super({ onread } as SocketConstructorOpts);
  }

  static #deliverAll(): void {
    for (const socket of BatchedSocket.#waiting) socket.#deliver();
  }

  /** Node calls this only for the end of the stream, which must not overtake the data. */
  override push(end: null): boolean {
    this.#deliver();
    return super.push(end);
  }

  override destroy(error?: Error): this {
    // What came before a reset may be the end of an output.
    if (error) this.#deliver();
    return super.destroy(error);
  }

  /** False stops the reading, until the stream is drained. */
  #hold(length: number): boolean {
    if (BatchedSocket.#waiting.size === 0) setImmediate(BatchedSocket.#deliverAll);
    BatchedSocket.#waiting.add(this);
    const chunk = Buffer.allocUnsafe(length);
    landing.copy(chunk, 0, 0, length);
    this.#held.push(chunk);
    this.#heldBytes += length;
    if (this.#heldBytes > MAX_HELD_BYTES) this.#deliver();
    return this.readableLength < this.readableHighWaterMark;
  }

  #deliver(): void {
    BatchedSocket.#waiting.delete(this);
    this.#heldBytes = 0;
    for (const chunk of this.#held.splice(0)) {
      if (this.destroyed) return;
      if (this.readableFlowing && this.readableLength === 0) this.emit('data', chunk);
      else super.push(chunk);
    }
  }
}
