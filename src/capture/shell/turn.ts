import { type ByteText, decode } from '../../pattern/byte-text.js';
import { MESSAGE_BYTES } from '../rejection.js';
import type { Stage } from './dialogs.js';
import type { Boundary, EchoSearch } from './echo.js';
import { MAX_PROMPT } from './prompt.js';
import { type PromptCheck, type Situation, WINDOW_BYTES } from './prompt-check.js';
import type { Screen } from './screen.js';

/** No more than this waits for an echo, or stays open to the cursor as one line. */
const MAX_HELD_BYTES = 1024 * 1024;
const COMPLAINT = /%|error|invalid|unknown|unrecogni|syntax|bad |no such|not (?:found|record|support)/i;

/** Whether this is all that a device may say to a line that it does not know: a short complaint, or nothing. */
export function isCurt(text: ByteText): boolean {
  if (text.length >= MAX_PROMPT) return false;
  const [first] = text.split('\n').filter((line) => /\w/.test(line));
  return first === undefined || COMPLAINT.test(first);
}

/** Where a command's output goes. */
export interface Sink {
  write(bytes: Buffer): void;
  /** The output is proved whole. May throw. */
  finish(): void;
}

/** The login, or one command: passes its output on, but for the end, where prompts may yet be found. */
export class Turn {
  echoed = false;
  /** Whether the output holds a prompt, and under it a prompt with this turn's command. */
  echoedTwice = false;
  /** Called before the sink hears that the output is whole. May throw. */
  vet: (() => void) | undefined;
  private outputStart = 0;
  private searched = 0;
  private atFirstLine = true;
  private readonly typed: Buffer;

  constructor(
    private readonly screen: Screen,
    readonly stage: Stage,
    readonly command: string,
    public sink: Sink,
    readonly check: PromptCheck,
    /** Until the boundary between them is known, the turn before stays open. */
    private opening?: { previous: Turn; echo: EchoSearch; announce(): void },
  ) {
    this.typed = Buffer.from(`${command}\n`);
  }

  get isOpening(): boolean {
    return this.opening !== undefined;
  }

  get situation(): Situation {
    const from = this.opening?.echo.from ?? this.outputStart;
    return { from, echoed: this.echoed || this.stage === 'login', preparing: this.stage !== 'command' };
  }

  /** The end of the last line, as far as it is this turn's. Empty while the cursor stands amid text. */
  get line(): ByteText {
    const { screen } = this;
    const from = Math.max(screen.lineStart, this.situation.from, screen.end - MAX_PROMPT);
    return screen.atRest ? screen.read(from) : '';
  }

  /** The last bytes of this turn. */
  get recent(): ByteText {
    return this.screen.read(Math.max(this.situation.from, this.screen.end - WINDOW_BYTES));
  }

  /** The whole output, if it has ended and is short enough to be a message. */
  get message(): string | undefined {
    const length = (this.check.ending?.outputEnd ?? Infinity) - this.outputStart;
    if (length > MESSAGE_BYTES || !this.atFirstLine) return undefined;
    return decode(this.screen.read(this.outputStart, this.outputStart + length));
  }

  /** What came before the first prompt of this turn, if one has come. */
  get beforePrompt(): ByteText | undefined {
    const { recent } = this;
    const at = recent.indexOf(this.check.known?.text ?? '');
    return at < 0 ? undefined : recent.slice(0, at);
  }

  get isOverdue(): boolean {
    return this.isOpening && this.screen.end - this.screen.start > MAX_HELD_BYTES;
  }

  /**
   * Whether what came in place of an echo can be this command's: a short complaint, or nothing. Other text may be
   * the rest of the output before, unless it starts at the prompt and the device was `seenWaiting` there.
   */
  couldLackEcho(seenWaiting: boolean): boolean {
    const { from } = this.situation;
    const text = this.screen.read(from, this.check.ending?.outputEnd ?? this.screen.end);
    // A pager that ate the first keys leaves the rest to be echoed at a later prompt.
    const prompt = this.check.known?.text ?? '';
    if (text.includes(`\n${prompt}`)) return false;
    return isCurt(text) || (seenWaiting && !/^ *\n/.test(text));
  }

  /** Takes in what has arrived. */
  advance(): void {
    const boundary = this.opening?.echo.find();
    if (boundary) {
      this.echoed = true;
      this.open(boundary);
    }
    if (this.opening) return;
    const { lineStart, end } = this.screen;
    this.seekSecondEcho(lineStart);
    const settled = end - lineStart > MAX_HELD_BYTES ? end : lineStart;
    if (settled - this.screen.start > 2 * WINDOW_BYTES) this.pass(settled - WINDOW_BYTES);
  }

  /** Goes on without an echo. */
  assumeBoundary(): void {
    if (this.opening) this.open(this.opening.echo.assume());
  }

  private open({ previousEnd, outputStart, prompt }: Boundary): void {
    const { opening } = this;
    this.opening = undefined;
    this.check.known = prompt;
    opening?.previous.close(previousEnd);
    opening?.announce();
    this.screen.take(outputStart);
    this.outputStart = outputStart;
  }

  private close(outputEnd: number): void {
    // Blanks before a prompt are no line of output.
    const end = this.screen.read(outputEnd - MAX_PROMPT, outputEnd);
    const lastLine = end.slice(end.lastIndexOf('\n') + 1);
    this.seekSecondEcho(outputEnd);
    this.pass(/^ *$/.test(lastLine) ? outputEnd - lastLine.length : outputEnd);
    this.vet?.();
    this.sink.finish();
  }

  private pass(to: number): void {
    if (this.atFirstLine && to > this.screen.start) this.skipSecondEcho(to);
    this.atFirstLine = false;
    this.sink.write(this.screen.take(to));
  }

  private seekSecondEcho(limit: number): void {
    const { screen, check, typed } = this;
    if (!this.echoed || limit === this.searched) return;
    let at = screen.find(typed, Math.max(this.searched, screen.start), limit);
    for (; at >= 0 && !this.echoedTwice; at = screen.find(typed, at + 1, limit)) {
      this.echoedTwice = check.known?.runIn(screen.read(at - 2 * MAX_PROMPT, at), 2).count === 2;
    }
    this.searched = limit;
  }

  /** Some line editors draw the prompt and the command once more after Enter. */
  private skipSecondEcho(limit: number): void {
    const { start } = this.screen;
    const text = this.screen.read(start, Math.min(limit, start + WINDOW_BYTES));
    const length = text.indexOf('\n') + 1;
    const line = text.slice(0, length).trim();
    if (!this.echoed || !line.endsWith(this.command)) return;
    const shown = line.slice(0, -this.command.length).trimEnd();
    if (this.check.known?.startIn(shown, shown.length) === 0) this.screen.take(start + length);
  }
}
