// Compares the reading of an encoding with CPython's. It imports nothing, so that any runtime can run it.

/** A program whose `run(name)` gives each short byte sequence in hex, with the text that it stands for, or null. */
export const SEQUENCES = `
def run(name):
    def read(data):
        try: return data.decode(name)
        except UnicodeDecodeError: return None
    span = lambda first, last: [bytes([byte]) for byte in range(first, last + 1)]
    pairs = lambda leads, trails: [lead + trail for lead in leads for trail in trails]
    found = span(0, 255)
    if name == 'iso2022_jp':
        found = [b'\\x1b$B' + pair + b'\\x1b(B' for pair in pairs(span(33, 126), span(33, 126))]
    elif not hasattr(__import__('encodings.' + name, fromlist=['*']), 'decoding_table') and name not in ('ascii', 'latin_1'):
        found += pairs([lead for lead in span(0x81, 0xfe) if not read(lead)], span(0x40, 0xfe))
    if name == 'euc_jp': found += pairs([b'\\x8f'], pairs(span(0xa1, 0xfe), span(0xa1, 0xfe)))
    if name == 'gb18030': found += pairs(pairs(span(0x81, 0x84), span(48, 57)), pairs(span(0x81, 0xfe), span(48, 57)))
    return {'quote': '"'.encode(name).hex(), 'cases': [[data.hex(), read(data)] for data in found]}`;

/** Counts the sequences that are read as another text, that only Python reads, and that only `loads` reads. */
export function compare(loads, encoding, { quote, cases }) {
  const counts = { other: 0, refused: 0, extra: 0 };
  for (const [hex, want] of cases) {
    if (want === '"' || want === '\\') continue;
    const bytes = Uint8Array.from(`${quote}${hex}${quote}`.match(/../g), (pair) => Number.parseInt(pair, 16));
    let got = null;
    try {
      got = loads(bytes, { encoding, strict: false });
    } catch (error) {
      if (error.name !== 'JSONDecodeError') throw error;
    }
    if (got !== want) counts[got === null ? 'refused' : want === null ? 'extra' : 'other']++;
  }
  return counts;
}
