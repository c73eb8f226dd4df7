import type { ByteText } from '../../pattern/byte-text.js';
import type { Pattern } from '../../pattern/pattern.js';
import { isQuestion, isTypicalPrompt, looksLikePrompt, MAX_PROMPT, matches, Prompt } from './prompt.js';
import type { Reaction } from './reaction.js';
import type { LineWatch, Screen } from './screen.js';

/** The prompts that end an output all lie within so many bytes. */
export const WINDOW_BYTES = 2048;
/** Lines of no known shape are tried so often, and then the timeout has its way. */
const MAX_GUESSES = 6;
/** With no echo to check it later, or a prompt that any line could be, so many answers stand in. */
const UNECHOED = 3;
/** Commands that change the context print no more than this. */
const LITTLE_OUTPUT = 512;

/** How an output ended. */
export interface Ending {
  prompt: Prompt;
  /** Where the output ends and the prompts begin. */
  outputEnd: number;
  /** Empty lines sent, and how many of them show no prompt of their own yet. */
  probes: number;
  unanswered: number;
  /** The device answers Enter with no line break. */
  joined: boolean;
}

export interface Situation {
  /** Where the output starts. */
  from: number;
  /** Whether the device's echo of the next command can be counted on to prove the ending. */
  echoed: boolean;
  /** In a login or set-up, where a new prompt is no surprise and nothing is stored. */
  preparing: boolean;
}

/** Tells a prompt from a line that looks like one: only a prompt answers an empty line with itself. */
export class PromptCheck {
  known: Prompt | undefined;
  ending: Ending | undefined;
  /** Where an empty line was sent and came straight back alone, as a terminal echoes keys typed ahead. */
  strayLineAt: number | undefined;
  probes = 0;
  /** The probes that a pager has had the time to eat. */
  spent = 0;
  /** The probes that are not given up for lost: a pager eats them, and some devices drop keys typed ahead. */
  private owed = 0;
  private guesses = 0;
  private probed: { watch: LineWatch; redraws: number; length: number; end: number } | undefined;

  constructor(
    private readonly screen: Screen,
    private readonly before: Ending | undefined,
    private readonly override: Pattern | undefined,
    private readonly pressEnter: (again: boolean) => void,
  ) {
    this.known = before?.prompt;
  }

  /** For a last line that is the known prompt, or one that the user's pattern matches. */
  react(line: ByteText, situation: Situation): Reaction | undefined {
    const { known, override, probed } = this;
    if (probed?.watch.ended && this.screen.end === probed.end + 1) this.strayLineAt ??= probed.end;
    const text = line.trimEnd();
    if (text === '') return undefined;
    if (known && this.isBareReply(known, line, situation)) {
      const joined = this.before?.joined ?? false;
      const ending = { prompt: known, outputEnd: situation.from, probes: 0, unanswered: 0, joined };
      return { when: 'now', act: () => this.end(ending) };
    }
    if (known && known.startIn(line, text.length) >= 0) {
      const sure = known.isDistinct || text.trimStart().startsWith(known.text);
      return this.confirm(known, text, sure ? 'now' : 'soon', situation);
    }
    const unit = this.unitOf(text.trimStart());
    if (!override || !matches(override, unit)) return undefined;
    return this.confirm(new Prompt(unit, override), text, 'now', situation);
  }

  /** For any other line. */
  guess(line: ByteText, situation: Situation): Reaction | undefined {
    const unit = this.unitOf(line.trim());
    if (isQuestion(unit)) return undefined;
    let reaction: Reaction | undefined;
    if (unit !== '' && !this.override && (looksLikePrompt(unit) || situation.preparing)) {
      reaction = this.confirm(new Prompt(unit), line.trim(), this.urgencyOf(unit, situation), situation);
    } else if (!this.known || (unit === '' && this.isPromptBuried(situation.from))) {
      const invited = /press \W?(?:return|enter)\b.*\s*$/i.test(this.window(situation.from).text);
      reaction = { when: invited ? 'soon' : 'last', act: () => this.probe('', 0) };
    }
    if (!reaction || reaction.when === 'now') return reaction;
    const { when, act } = reaction;
    if (this.guesses >= MAX_GUESSES) return undefined;
    return {
      when,
      act: () => {
        this.guesses++;
        act();
      },
    };
  }

  private urgencyOf(line: ByteText, { preparing, from }: Situation): Reaction['when'] {
    if (preparing && isTypicalPrompt(line)) return 'now';
    const likely = preparing || this.known?.resembles(line) || this.screen.end - from < LITTLE_OUTPUT;
    return likely && looksLikePrompt(line) ? 'soon' : 'late';
  }

  /** A log message may follow the prompt, and leave the cursor on a line of its own. */
  private isPromptBuried(from: number): boolean {
    const { screen, known } = this;
    return (
      known !== undefined && screen.read(Math.max(from, screen.end - MAX_PROMPT)).includes(`\n${known.text}`)
    );
  }

  private confirm(
    prompt: Prompt,
    line: ByteText,
    when: Reaction['when'],
    { from, echoed }: Situation,
  ): Reaction {
    const { probed, probes, owed } = this;
    if (!probed) return { when, act: () => this.probe(line, 1) };
    const { text, start } = this.window(from);
    const run = prompt.runIn(text, probes + 1);
    // A prompt that starts with a carriage return can answer by drawing over itself.
    const redraws = probed.watch.ended ? 0 : probed.watch.redraws - probed.redraws;
    // On a device that breaks the line at Enter, text right after a prompt is a quoted command.
    const quoted = run.joined && run.hasLead && this.before?.joined === false && run.count <= UNECHOED;
    const count = Math.min((quoted ? 1 : run.count) + redraws, probes + 1);
    const needed = echoed && prompt.isDistinct ? 1 : UNECHOED;
    if (count <= Math.max(owed, Math.min(needed, probes))) {
      return { when: when === 'late' ? when : 'soon', act: () => this.probe(line, Math.max(1, count)) };
    }
    if (count <= needed) return { when: 'now', act: () => this.probe(line, count) };
    const outputEnd = start + run.start;
    const ending = { prompt, outputEnd, probes, unanswered: probes + 1 - count, joined: run.joined };
    const drawn = redraws === 0 || this.screen.end - probed.watch.start >= probed.watch.width;
    // The rest of the prompt would pass for output, unless an echo follows it. It may also never come.
    const settled = (run.complete && drawn) || (echoed && this.before !== undefined);
    return { when: when === 'now' && settled ? when : 'soon', act: () => this.end(ending) };
  }

  /** A set-up command that gives its echo and the prompt, and nothing between, needs no probe. */
  private isBareReply(known: Prompt, line: ByteText, { preparing, echoed, from }: Situation): boolean {
    return (
      preparing && echoed && !this.probed && this.screen.lineStart === from && line.trim() === known.text
    );
  }

  private end(ending: Ending): void {
    this.ending = ending;
  }

  private probe(line: ByteText, owed: number): void {
    const watch = this.screen.watch();
    const { end } = this.screen;
    const unheard = this.probed?.end === end && this.probed.watch === watch && watch.redraws === 0;
    const { redraws, length } =
      this.probed?.watch === watch ? this.probed : { redraws: watch.redraws, length: line.length };
    this.probed = { watch, redraws, length, end };
    this.probes++;
    this.owed = owed;
    this.pressEnter(unheard && this.probes > 2);
  }

  /** `sw1#` for `sw1#sw1#`, where a device answered on the same line. */
  private unitOf(line: ByteText): ByteText {
    const { probed } = this;
    if (!probed || probed.watch.ended) return line;
    for (let length = Math.max(1, probed.length); length <= line.length / 2; length++) {
      const unit = line.slice(0, length);
      if (new Prompt(unit).runIn(line, MAX_PROMPT).start === 0) return unit;
    }
    // The first prompt shared its line with a banner.
    const answer = this.screen.read(Math.max(probed.end, this.screen.end - MAX_PROMPT)).trim();
    return answer !== '' && new Prompt(answer).runIn(line, 2).count === 2 ? answer : line;
  }

  private window(from: number): { text: ByteText; start: number } {
    const start = Math.max(from, this.screen.start, this.screen.end - WINDOW_BYTES);
    return { text: this.screen.read(start), start };
  }
}
