import { median } from "../support/timing.js";
import { ratios, TITLES } from "./report.js";
import type { Operation, Timings } from "./suite.js";

const ROW = 22;
const LABELS = 112;
const PANEL = 210;
const BAR = 150;
const TOP = 62;
/** A bar stops here, and its label tells the rest. */
const MOST_RATIO = 6;

const escaped = (text: string) => text.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);

/** An SVG with a panel for each operation, and a bar for each workload: generated types against the fastest peer. */
export function drawChart(runs: readonly Timings[], operations: readonly Operation[]): string {
  const names = Object.keys(runs[0]!);
  const [width, height] = [LABELS + PANEL * operations.length, TOP + ROW * names.length + 26];
  const text = (x: number, y: number, content: string, extra = "") =>
    `<text x="${x}" y="${y}"${extra}>${escaped(content)}</text>`;
  const panels = operations.flatMap((operation, column) => {
    const left = LABELS + PANEL * column;
    const x = (ratio: number) => left + Math.round((Math.min(ratio, MOST_RATIO) / MOST_RATIO) * BAR);
    const bars = names.flatMap((name, row) => {
      const measured = ratios(runs, name, operation, "generated");
      if (measured.length === 0) return [];
      const [ratio, y] = [median(measured), TOP + ROW * row];
      return [
        `<rect x="${left}" y="${y}" width="${x(ratio) - left}" height="14" fill="${ratio < 1 ? "#c2572b" : "#2563a8"}"/>`,
        text(Math.max(x(ratio), x(1)) + 5, y + 11, `${ratio.toFixed(1)}×`),
      ];
    });
    return [
      text(left, TOP - 12, TITLES[operation], ' font-weight="600"'),
      ...bars,
      `<path d="M${x(1)} ${TOP - 4}V${height - 26}" stroke="#222" stroke-dasharray="3 2"/>`,
      text(x(1), height - 12, "fastest peer", ' text-anchor="middle" fill="#555"'),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#222">`,
    "<title>Times as fast as the fastest peer</title>",
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(
      10,
      22,
      "Times as fast as the fastest of protobuf.js, protobuf-es and pbf that keeps every value",
      ' font-size="14" font-weight="600"',
    ),
    ...names.map((name, row) => text(LABELS - 8, TOP + ROW * row + 11, name, ' text-anchor="end"')),
    ...panels,
    "</svg>\n",
  ].join("\n");
}
