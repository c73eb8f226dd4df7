const MILLISECONDS: Record<string, number> = {
  ns: 1e-6,
  us: 1e-3,
  µs: 1e-3,
  μs: 1e-3,
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
  w: 604_800_000,
};

/** An amount and its unit, as RegExp source. */
export const DURATION_PART = '(\\d+(?:\\.\\d*)?|\\.\\d+)(ns|[uµμm]s|[smhdw]) ?';
const PARTS = new RegExp(DURATION_PART, 'gy');

/** Milliseconds for Go's duration syntax (`10s`, `1h30m`), plus `d` and `w`. Undefined for other text. */
export function parseDuration(text: string): number | undefined {
  const trimmed = text.trim();
  const unsigned = trimmed.replace(/^[+-]/, '');
  if (unsigned === '0') return 0;
  let total = 0;
  let consumed = 0;
  for (const [part, amount, unit] of unsigned.matchAll(PARTS)) {
    total += Number(amount) * (MILLISECONDS[unit ?? ''] ?? Number.NaN);
    consumed += part.length;
  }
  if (consumed === 0 || consumed < unsigned.length || !Number.isFinite(total)) return undefined;
  return trimmed.startsWith('-') ? -total : total;
}
