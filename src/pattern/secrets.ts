import type { ByteText } from './byte-text.js';
import { type ByteSink, createLineReader, type Lines } from './line-reader.js';
import { LongLineMask } from './long-line-mask.js';
import { type Block, compileSecretRules, type RuleSet } from './rule-set.js';
import type { LineRule } from './rules.js';
import { replaceSpans, secretsIn } from './secret-spans.js';
import { visitLines } from './visit-lines.js';

/** Gives text that matches ANY_PLACEHOLDER. */
export type Placeholder = (secret: Buffer) => string;

/** After so many passes, a line that still changes is masked whole. */
const CAREFUL_PASSES = 4;

/**
 * Passes a stream on with its secrets replaced: a pattern's groups, or else its whole match, and what lies
 * between a block's markers. Keeps every other byte, and the number of lines. `rules` add to the general
 * patterns, so that naming one more secret never uncovers another.
 */
export function createSecretMask(
  rules: readonly LineRule[] | undefined,
  emit: (bytes: Buffer) => void,
  placeholder: Placeholder = () => '<secret>',
): ByteSink {
  const all = compileSecretRules(rules ?? []);
  const standIn = (secret: ByteText): string => placeholder(Buffer.from(secret, 'latin1'));
  const open = new Set<Block>();
  const maskLines = (lines: Lines): void => {
    const { bytes, text } = lines;
    let masked = '';
    let copied = 0;
    const maskLine = (line: ByteText, start: number): void => {
      const result = maskedLine(line, all, open, standIn);
      if (result === line) return;
      masked += text.slice(copied, start) + result;
      copied = start + line.length;
    };
    visitLines(lines, all, maskLine, () => open.size > 0);
    emit(copied > 0 ? Buffer.from(masked + text.slice(copied), 'latin1') : bytes);
  };
  const longLine = new LongLineMask(all, open, standIn, (text) => emit(Buffer.from(text, 'latin1')));
  const reader = createLineReader((lines) =>
    lines.isOverlong ? longLine.write(lines.bytes) : maskLines(lines),
  );
  return {
    write: reader.write,
    end() {
      reader.end();
      longLine.end();
    },
  };
}

export function maskSecrets(
  bytes: Buffer,
  rules: readonly LineRule[] | undefined,
  placeholder?: Placeholder,
): Buffer {
  const pieces: Buffer[] = [];
  const mask = createSecretMask(rules, (piece) => pieces.push(piece), placeholder);
  mask.write(bytes);
  mask.end();
  return Buffer.concat(pieces);
}

/** Masking can make a line match anew. Going on until nothing changes makes the result final. */
function maskedLine(
  line: ByteText,
  rules: RuleSet,
  open: Set<Block>,
  standIn: (secret: ByteText) => string,
): ByteText {
  const openBefore = [...open];
  let current = line;
  for (let pass = 0; pass < CAREFUL_PASSES; pass++) {
    const secrets = secretsIn(current, rules, pass === 0 ? open : new Set(openBefore));
    if (secrets.length === 0) return current;
    current = replaceSpans(current, secrets, standIn);
  }
  return standIn(line);
}
