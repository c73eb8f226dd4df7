import * as z from 'zod';
import { isPlainObject } from '../merge/kinds.js';
import { patternProblem } from '../pattern/pattern.js';
import { didYouMean } from '../text/suggest.js';
import { type LoginField, loginProblem } from './login-fields.js';
import { anyCase, converted, flag, listOf, seconds, text, wholeNumber } from './scalars.js';

const BYTES_PER: Record<string, number> = { '': 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };
/** One backup must fit in a Buffer. */
const MAX_OUTPUT_BYTES = 2 ** 30;
const PORT_OR_VARIABLE = {
  anyOf: [
    { type: 'integer', minimum: 1, maximum: 65_535 },
    { type: 'string', pattern: '^\\d*$|\\$\\{' },
  ],
};

function checked(problemOf: (typed: string) => string | undefined): z.ZodString {
  return text.superRefine((typed, context) => {
    const problem = problemOf(typed);
    if (problem) context.addIssue(problem);
  });
}

/** A value with `${VAR}` in it is checked later, once it is filled in. */
function login(field: LoginField): z.ZodString {
  return checked((typed) => (typed.includes('${') ? undefined : loginProblem(field, typed)));
}

function oneOf<const Word extends string>(...words: Word[]): z.ZodType<Word, string> {
  return checked((typed) =>
    words.includes(typed as Word)
      ? undefined
      : `must be one of ${words.join(', ')}, not "${typed}".${didYouMean(typed, words)}`,
  ).meta({ editor: { enum: words } }) as unknown as z.ZodType<Word, string>;
}

function describePatternProblem(source: string): string | undefined {
  const problem = patternProblem(source);
  return problem && `"${source}" is not a valid pattern: ${problem}`;
}

const pattern = checked(describePatternProblem);
const lineRules = listOf(z.union([pattern, z.strictObject({ from: pattern, to: pattern })]));
const commandText = checked((typed) =>
  typed.trim() ? undefined : 'is empty. Write a command, or remove it',
);

const command = z.union([
  commandText,
  z.strictObject({
    run: commandText.describe('The command.'),
    expect: pattern.optional().describe('Some line of the output must match, or the device fails.'),
    optional: flag.optional().describe('The device may reject the command.'),
    fallback: commandText.optional().describe('The command to run instead if the device rejects this one.'),
    exclude: lineRules.optional().describe("Lines to drop from this command's output only."),
  }),
]);

const answers = z
  .record(z.string(), z.union([text, z.strictObject({ press: text })]))
  .superRefine((replies, context) => {
    for (const question of Object.keys(replies)) {
      const message = describePatternProblem(question);
      if (message) context.addIssue({ code: 'custom', message, path: [question] });
    }
  });

const size = converted(
  'a size up to 1GiB, such as 5000000 or 256MiB',
  (typed) => {
    const [, amount, unit = ''] = /^(\d+) ?(?:([kmg])i?)?b?$/.exec(typed.toLowerCase()) ?? [];
    const bytes = Number(amount) * (BYTES_PER[unit] ?? 1);
    return bytes >= 1 && bytes <= MAX_OUTPUT_BYTES ? bytes : undefined;
  },
  {
    anyOf: [
      { type: 'integer', minimum: 1, maximum: MAX_OUTPUT_BYTES },
      { type: 'string', pattern: `^\\d+ ?${anyCase('((k|m|g)i?)?b?')}$` },
    ],
  },
);

// To YAML, an unquoted `[2001:db8::1]` is a list of one.
const address = z
  .preprocess((value) => (Array.isArray(value) && value.length === 1 ? value[0] : value), login('address'))
  .meta({ editor: { type: ['string', 'array'] } });

const commonFields = {
  user: login('user').describe('The SSH user.'),
  address: address.describe("An IPv4 or IPv6 address, or a host name. The default is the device's name."),
  port: login('port').meta({ editor: PORT_OR_VARIABLE }).describe('The SSH port.'),
  password: login('password').describe('The SSH password.'),
  enable_password: login('enable_password').describe('The password for enable mode, in a shell.'),
  key_file: text.describe('A private key, relative to the file that names it.'),
  commands: listOf(command).describe('What to run and store.'),
  enabled: flag.describe('False leaves the device out.'),
  mode: oneOf('exec', 'shell').describe('The default is exec, and a shell where exec is refused.'),
  setup: listOf(commandText).describe('Commands sent first in a shell, and not stored.'),
  exclude: lineRules.describe('Lines to drop.'),
  ignore: lineRules.describe('Lines to store that alone are no change.'),
  errors: listOf(pattern).describe('A line that matches means that the command was rejected.'),
  secrets: lineRules.describe('What to mask: the groups of a pattern, or the inside of a block.'),
  prompt: pattern.describe('Overrides the prompt that would be learnt from the device.'),
  answers: answers.describe('Replies to dialogs, by the pattern of the question.'),
  timeout: seconds.describe('Seconds of silence allowed. The default is 30.'),
  deadline: seconds.describe('Seconds for the whole device, retries included. The default is 900.'),
  retries: wholeNumber(0, 100).describe(
    'Further tries after a network fault or a shortage of open files or processes. The default is 1.',
  ),
  max_bytes: size.describe('The most output that the device may send. The default is 128MiB.'),
  transport: oneOf('auto', 'builtin', 'openssh').describe('Which SSH client connects. The default is auto.'),
};

export const deviceSchema = z
  .strictObject({ type: text.describe('A built-in type, or one under "types".'), ...commonFields })
  .partial();

export const typeSchema = z
  .strictObject({ extends: text.describe('The type that this one starts from.'), ...commonFields })
  .partial();

export type Fields = z.output<typeof deviceSchema> & z.output<typeof typeSchema>;

const narrowed = new Map<string, z.ZodType<Fields>>();

/** The device schema, cut down to the fields that `raw` has: zod spends as long on an absent field as on a set one. */
export function deviceSchemaFor(raw: unknown): z.ZodType<Fields> {
  const keys = isPlainObject(raw) ? Object.keys(raw) : [];
  if (!keys.every((key) => Object.hasOwn(deviceSchema.shape, key))) return deviceSchema;
  const signature = keys.join();
  const schema =
    narrowed.get(signature) ?? deviceSchema.pick(Object.fromEntries(keys.map((key) => [key, true])) as never);
  narrowed.set(signature, schema);
  return schema;
}
