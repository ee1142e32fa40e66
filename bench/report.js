// What each benchmark uses to show its results.
import { appendFileSync } from 'node:fs';
import { geometricMean } from './measure.js';

export function table(head, rows) {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Hands bench/run.js a figure for the headline table or the chart. */
export function figure(name, value) {
  if (process.env.PYJSON_FIGURES) appendFileSync(process.env.PYJSON_FIGURES, `${JSON.stringify([name, value])}\n`);
}

const percent = ({ spread }) => `±${Math.round(spread * 100)}%`;

function duration(ms) {
  if (ms < 0.1) return `${Number((ms * 1000).toPrecision(2))} µs`;
  return ms < 1000 ? `${Number(ms.toPrecision(3))} ms` : `${(ms / 1000).toFixed(2)} s`;
}

/**
 * A rival's time in one row of `timeTable`, as a multiple of the first rival's. The medians count garbage collection,
 * but also page faults, whose cost varies tenfold. The best calls count neither. Of the two ratios, this is the one
 * that flatters pyjson less.
 */
export function ratioOf(row, rival) {
  const [[name, first]] = Object.entries(row);
  const ratios = [row[rival].ms / first.ms, row[rival].best / first.best];
  return name.startsWith('pyjson') ? Math.min(...ratios) : Math.max(...ratios);
}

export const meanRatio = (rows, names, rival) => geometricMean(names.map((name) => ratioOf(rows[name], rival)));

/** `rows` has the times of the rivals for each input. The geometric mean is over the inputs in `corpus`. */
export function timeTable(title, rows, corpus = []) {
  const [base, ...rivals] = Object.keys(Object.values(rows)[0]);
  const lines = Object.entries(rows).map(([name, row]) => [
    name,
    `${duration(row[base].ms)} ${percent(row[base])}`,
    ...rivals.map((rival) => `${ratioOf(row, rival).toFixed(2)} ${percent(row[rival])}`),
  ]);
  if (corpus.length > 0) {
    const means = rivals.map((rival) => `**${meanRatio(rows, corpus, rival).toFixed(2)}**`);
    lines.splice(corpus.length, 0, ['**the corpus**', '', ...means]);
  }
  return `${title}:\n\n${table(['', base, ...rivals], lines)}\n`;
}
