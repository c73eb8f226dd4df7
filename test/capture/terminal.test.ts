import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Terminal } from '../../src/capture/shell/terminal.js';
import { paged, unevenPieces } from '../../src/lab/index.js';
import { direct, raw } from './harness.js';

function shown(text, sizes = [Infinity]) {
  const terminal = new Terminal();
  const bytes = raw(text);
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = sizes[turn % sizes.length];
    terminal.write(bytes.subarray(at, at + size));
    at += size;
  }
  return terminal.screen.read(0);
}

describe('the terminal', () => {
  it.each([
    ['line ends of any kind', 'a\r\nb\nc\r\r\nd\n\re\r\0\n', 'a\nb\nc\nd\ne\n'],
    ['tabs, trailing blanks and any encoding', '\ta \r\ncaf\xe9 \xc3\xa0\r\n', '\ta \ncaf\xe9 \xc3\xa0\n'],
    [
      'colours, modes and titles',
      '\x1b[1;31ma\x1b[m\x1b[?1h\x1b=\x1b(Bb\x1b]0;t\x07c\x1b]2;t\x1b\\d\n',
      'abcd\n',
    ],
    ['overwritten text', '10%\r100%\nab\bc\nlong\rx\n', '100%\nac\nxong\n'],
    ['erased text', 'gone\r    \rx\ngone\r    \r\ngone\r\x1b[Ky\ngone\x1b[2K\rz\n', 'x\n\ny\nz\n'],
    ['columns', 'a\x1b[3Cb\x1b[2Gc\n', 'ac  b\n'],
    ['rows', '\x1b[1;1Ha\x1b[2;3Hb\x1b[9;1H\x1b[2K\x1b[2;4Hc\x1bEd', 'a\n  bc\nd'],
    ['the line before a cleared screen', 'a\x1b[2J\x1b[Hb', 'a\nb'],
    ['the line end after a broken sequence', 'a\x1b[1\nb\x1b]0;t\nc', 'a\nb\nc'],
  ])('shows %s', (_, sent, text) => expect(shown(sent)).toBe(text));

  it('treats every byte alike wherever it stands in a run of text', () => {
    for (let byte = 0; byte < 256; byte++) {
      for (let before = 0; before < 8; before++) {
        const sent = `${'~ ~ ~ ~'.slice(0, before)}${String.fromCharCode(byte)} ~ ~ ~ ~\r\n`;
        expect(shown(sent)).toBe(shown(sent, [1]));
      }
    }
  });

  it('shows any bytes as text without control characters, the same for any split', () => {
    const part = fc.oneof(
      fc.constantFrom(
        '\r',
        '\n',
        '\r\n',
        '\b',
        ' ',
        '   ',
        'text',
        '\x1b',
        '\x1b[',
        '\x1b]',
        '\x1b7',
        '\x1b8',
      ),
      fc
        .tuple(fc.nat(99_999), fc.nat(9), fc.constantFrom(...'ACDEGHJKmf'))
        .map(([a, b, code]) => `\x1b[${a % 7 ? a % 4 : a};${b}${code}`),
      fc.nat(255).map((byte) => String.fromCharCode(byte)),
    );
    const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
    const property = fc.property(fc.array(part, { maxLength: 60, size: 'max' }), sizes, (parts, split) => {
      const text = shown(parts.join(''));
      expect(text).not.toMatch(/[\0-\x08\x0b-\x1f\x7f]/);
      expect(shown(parts.join(''), split)).toBe(text);
    });
    fc.assert(property, { seed: 5, numRuns: 1000 });
  });

  it('keeps a line that the cursor went back up to and left, however the bytes are split', () => {
    const text = '\x1b[5;1Hone\r\n\x1b[A\x1b[6;1Htwo\r\nend\r\n';
    for (let size = 1; size <= text.length; size++) expect(shown(text, [size])).toBe('one\ntwo\nend\n');
  });

  it('shows long runs of lines as it does byte by byte, whatever stands at any place in them', () => {
    const lines = 'interface one\r\n\tmtu 9000\n\r\n description caf\xc3\xa9 ~ uplink\r\n'.repeat(5);
    expect(shown(lines)).toBe(lines.replaceAll('\r', ''));
    for (const odd of [...'\0\b\t\n\r\x1f\x7f\x80\xff', '\x1b[2D', '\x7e\x7f', '\xff\x7e']) {
      for (let at = 0; at <= lines.length; at++) {
        const text = lines.slice(0, at) + odd + lines.slice(at);
        expect(shown(text)).toBe(shown(text, [1]));
      }
    }
  });
});

describe('a backup from a shell', () => {
  it('is the same for any split of the stream', async () => {
    const line = fc.constantFrom(
      'lab#',
      'lab# ',
      'lab#show ver',
      'lab2#',
      '#',
      '>',
      '!',
      '',
      ' mtu 9000 ',
      '</a>',
      '[/]',
      ':',
      'é',
    );
    const session = fc.record({
      lines: fc.array(line, { maxLength: 25, size: 'max' }),
      prompt: fc.constantFrom('lab#', 'lab# ', '\rlab# ', '\x1b[1mlab#\x1b[m ', '[/]\r\nlab# '),
      page: fc.integer({ min: 3, max: 30 }),
      seed: fc.nat(),
      largest: fc.constantFrom(1, 3, 10, 100),
    });
    const check = async ({ lines, prompt, page, seed, largest }) => {
      const text = `${['first', ...lines, 'last'].join('\n')}\n`;
      const reply = paged(text, { lines: page });
      const device = direct({
        replies: { one: reply, two: reply },
        prompt,
        pieces: unevenPieces(seed, largest),
      });
      const bytes = Buffer.from(text).toString('latin1');
      const outputs = await device.capture({ commands: ['one', 'two'] }).catch((failure) => failure);
      expect(outputs, JSON.stringify({ text, prompt, page, seed, largest })).toEqual({
        one: bytes,
        two: bytes,
      });
    };
    await Promise.all(fc.sample(session, { seed: 5, numRuns: 60 }).map(check));
  });

  it('holds long lines and long outputs whole', async () => {
    const text = `${'x'.repeat(3_000_000)}\n${'interface e1\n'.repeat(100_000)}`;
    for (const echo of [undefined, false]) {
      const device = direct({ replies: { 'show run': text }, echo, pieces: () => ({ size: 30_001 }) });
      expect((await device.capture())['show run'] === text).toBe(true);
    }
  });
});
