// The chart of docs/reference/performance.md: geometric means, as times the native function.
const GROUPS = {
  'Reading bytes, times Buffer.toString and JSON.parse': {
    'native JSON': 1,
    pyjson: 'bytes pyjson',
    'pyjson, exact': 'bytes exact',
  },
  'Reading a string, times JSON.parse': {
    'native JSON': 1,
    pyjson: 'peers pyjson',
    'pyjson, exact': 'string exact',
    'json-custom-numbers': 'peers json-custom-numbers',
    'json-with-bigint': 'peers json-with-bigint',
    'json-bigint': 'peers json-bigint',
    'lossless-json': 'peers lossless-json',
  },
  'Writing, times JSON.stringify': { 'native JSON': 1, pyjson: 'default the corpus' },
};

export function chart(figures, fileCount) {
  const [[node, found]] = Object.entries(figures);
  const bars = Object.entries(GROUPS).flatMap(([title, rivals]) => [
    { title },
    ...Object.entries(rivals)
      .map(([label, name]) => ({ label, ratio: found[name] ?? name }))
      .sort((a, b) => a.ratio - b.ratio),
  ]);
  const scale = 440 / Math.max(...bars.map(({ ratio = 0 }) => ratio));
  const shapes = bars.map(({ title, label, ratio }, i) => {
    const y = 26 + i * 24;
    if (title) return `<text x="12" y="${y}" font-weight="bold">${title}</text>`;
    const width = Math.round(ratio * scale);
    const colour = label.startsWith('pyjson') ? '#2f6feb' : '#afb8c1';
    return [
      `<text x="170" y="${y}" text-anchor="end">${label}</text>`,
      `<rect x="180" y="${y - 13}" width="${width}" height="17" fill="${colour}"/>`,
      `<text x="${186 + width}" y="${y}">${Number(ratio).toFixed(2)}</text>`,
    ].join('');
  });
  const height = 44 + bars.length * 24;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="690" height="${height}" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>pyjson beside native JSON and its peers</title><rect width="100%" height="100%" fill="#fff"/>
${shapes.join('\n')}
<text x="12" y="${height - 12}" font-size="11" fill="#59636e">Shorter is faster. Geometric means over ${fileCount} files, on ${node}.</text>
</svg>
`;
}
