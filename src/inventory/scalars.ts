import * as z from 'zod';
import { DURATION_PART, parseDuration } from '../text/duration.js';

// An inventory's scalars are read as text, so that `007` and `no` stay as typed. These convert where a field asks.

const WORDS = { true: 'true|yes|on|y', false: 'false|no|off|n' };
const TRUE = new RegExp(`^(${WORDS.true})$`, 'i');
const FALSE = new RegExp(`^(${WORDS.false})$`, 'i');
/** The longest wait that Node's timers can hold. */
const MAX_SECONDS = 2_000_000;

/** Text that converts to a value. `editor` is what a YAML editor, which does guess types, should accept. */
export function converted<Value>(
  wanted: string,
  convert: (text: string) => Value | undefined,
  editor: z.core.JSONSchema.BaseSchema,
): z.ZodType<Value, string> {
  return z
    .string({ error: `must be ${wanted}` })
    .meta({ editor })
    .transform((typed, context) => {
      const value = convert(typed.trim());
      if (value === undefined) context.addIssue(`must be ${wanted}, not "${typed}"`);
      return value ?? z.NEVER;
    });
}

export const text = z.string().meta({ editor: { type: ['string', 'number', 'boolean'] } });

export const flag = converted(
  'true or false',
  (typed) => (TRUE.test(typed) ? true : FALSE.test(typed) ? false : undefined),
  {
    anyOf: [{ type: 'boolean' }, { type: 'string', pattern: anyCase(`^(${WORDS.true}|${WORDS.false})$`) }],
  },
);

/** A JSON Schema's pattern takes no flags. */
export function anyCase(pattern: string): string {
  return pattern.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
}

export function parseWholeNumber(typed: string, min: number, max: number): number | undefined {
  const value = /^\d+$/.test(typed) ? Number(typed) : Number.NaN;
  return value >= min && value <= max ? value : undefined;
}

export function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  return converted(`a whole number from ${min} to ${max}`, (typed) => parseWholeNumber(typed, min, max), {
    type: ['integer', 'string'],
    pattern: '^\\d+$',
    minimum: min,
    maximum: max,
  });
}

export function parseSeconds(typed: string): number | undefined {
  const value = /^\d*\.?\d+$/.test(typed) ? Number(typed) : (parseDuration(typed) ?? 0) / 1000;
  return value > 0 && value <= MAX_SECONDS ? value : undefined;
}

export const seconds = converted('a time above 0, such as 30 (seconds) or 2m', parseSeconds, {
  anyOf: [
    { type: 'number', exclusiveMinimum: 0, maximum: MAX_SECONDS },
    { type: 'string', pattern: `^(?=.*[1-9])(\\d*\\.?\\d+|\\+?(${DURATION_PART})+)$` },
  ],
});

/** A list, or its one item written without the dash. A dash with nothing after it is no item. */
export function listOf<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  const list = z.array(item.optional()).transform((items) => items.filter((one) => one !== undefined));
  return z
    .preprocess((value) => (typeof value === 'string' ? [value] : value), list)
    .meta({ orOneItem: true });
}
