/** @file Draws a figure in a card, with Chart.js. No other module knows that library. */

import { find, onClick } from "../dom.js";
import { brief, extent, superscript, withMinus } from "../numbers.js";
import { download } from "../share/download.js";
import { GREY, INK } from "./colours.js";

/**
 * @typedef {[x: number, y: number]} Point a NaN breaks the line
 *
 * @typedef {object} Series
 * @property {Point[]} points
 * @property {string} colour as #rrggbb
 * @property {keyof typeof STYLES} style
 * @property {string} [label] puts it in the legend
 * @property {(point: number) => string} [describe] gives a point's tooltip
 *
 * @typedef {object} Axis
 * @property {string} label
 * @property {string} [unit]
 * @property {[number, number]} [range] by default, a little more than the points take
 * @property {boolean} [whole] whether ticks stand only at whole numbers
 * @property {string[]} [names] stand at 0, 1, 2, … in place of numbers
 *
 * @typedef {{left: number, top: number, width: number, height: number}} Area in pixels
 *
 * @typedef {object} Figure
 * @property {Axis} x
 * @property {Axis} y
 * @property {Series[]} series the first is drawn on top
 * @property {string} caption
 * @property {number[]} [marks] places on the x axis for dashed lines
 * @property {boolean} [square] whether the area between the axes is a square
 * @property {(context: CanvasRenderingContext2D, area: Area) => void} [backdrop] may also use the margin on the right
 */

const STYLES = {
  line: { showLine: true, pointRadius: 0, borderWidth: 2 },
  dashed: { showLine: true, pointRadius: 0, borderWidth: 1.3, borderDash: [5, 3] },
  hairline: { showLine: true, pointRadius: 0, borderWidth: 0.6 },
  filled: { showLine: true, pointRadius: 0, borderWidth: 1.5, fill: "start" },
  dots: { pointRadius: 3 },
  ringed: { pointRadius: 2.5, pointBorderColor: "#fff", pointBorderWidth: 0.6 },
  specks: { pointRadius: 1.5, pointBorderWidth: 0 },
};

/** In pixels. Axes of a fixed thickness keep a plot still while a slider moves. */
const [Y_AXIS_WIDTH, X_AXIS_HEIGHT, MARGIN, BACKDROP_MARGIN] = [64, 50, 10, 66];

Chart.defaults.color = INK;
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
Chart.defaults.devicePixelRatio = Math.max(devicePixelRatio, 2); // A saved picture is then sharp on a slide.

export class Plot {
  #chart;
  #caption;
  /** @type {Figure | undefined} */
  #figure;
  #xFactor = 1;

  /** @param {HTMLElement} card holds a canvas, a caption and a button to save with */
  constructor(card) {
    const canvas = find("canvas", HTMLCanvasElement, card);
    this.#caption = find(".caption", HTMLElement, card);
    this.#chart = new Chart(canvas, {
      type: "scatter",
      data: { datasets: /** @type {import("chart.js").ChartDataset<"scatter">[]} */ ([]) },
      options: { animation: false, maintainAspectRatio: false },
      plugins: [{ id: "backdrop", beforeDraw: () => this.#paint() }],
    });
    onClick(".save", () => canvas.toBlob((picture) => picture && download(picture, `${card.id}.png`)), card);
  }

  /** @param {string} reason why there is nothing to draw */
  clear(reason) {
    this.draw({ x: { label: "" }, y: { label: "" }, series: [], caption: reason });
  }

  /** @param {Figure} figure */
  draw(figure) {
    const [x, y] = [figure.x, figure.y].map((axis, k) => scaleOf(axis, figure.series.flatMap(({ points }) => points.map((point) => point[k]))));
    this.#figure = figure;
    this.#xFactor = x.factor;
    this.#caption.textContent = figure.caption;
    this.#chart.canvas.ariaLabel = figure.x.label ? `${y.title} against ${x.title}` : "An empty plot";
    this.#chart.data.datasets = figure.series.map(({ points, colour, style, label, describe }) => ({
      ...STYLES[style],
      label,
      data: points.map(([a, b]) => ({ x: a / x.factor, y: b / y.factor })),
      borderColor: colour,
      backgroundColor: style === "filled" ? `${colour}22` : colour,
      pointHitRadius: describe ? 6 : 0,
      pointHoverRadius: describe ? 5 : 0,
    }));
    this.#chart.options = {
      animation: false,
      maintainAspectRatio: false,
      layout: { autoPadding: false, padding: ({ chart }) => paddingOf(figure, chart.width, chart.height) },
      scales: {
        x: { ...x.options, afterFit: (axis) => void (axis.height = X_AXIS_HEIGHT) },
        y: { ...y.options, afterFit: (axis) => void (axis.width = Math.max(axis.width, Y_AXIS_WIDTH)) },
      },
      plugins: {
        filler: { drawTime: "beforeDatasetsDraw" },
        legend: {
          display: figure.series.some(({ label }) => label),
          onClick: () => {},
          labels: { boxWidth: 14, boxHeight: 1, padding: 8, filter: ({ text }) => Boolean(text) },
        },
        tooltip: {
          displayColors: false,
          filter: ({ datasetIndex }) => Boolean(figure.series[datasetIndex]?.describe),
          callbacks: { label: ({ datasetIndex, dataIndex }) => figure.series[datasetIndex]?.describe?.(dataIndex) },
        },
      },
    };
    this.#chart.update();
  }

  #paint() {
    if (!this.#figure) return;
    const { ctx: context, chartArea: area, width, height, scales } = this.#chart;
    context.save();
    context.fillStyle = "#fff";
    context.fillRect(0, 0, width, height);
    this.#figure.backdrop?.(context, area);
    context.strokeStyle = GREY;
    context.setLineDash([3, 4]);
    context.beginPath();
    for (const mark of this.#figure.marks ?? []) {
      const pixel = scales.x.getPixelForValue(mark / this.#xFactor);
      if (!(pixel >= area.left && pixel <= area.right)) continue;
      context.moveTo(pixel, area.top);
      context.lineTo(pixel, area.bottom);
    }
    context.stroke();
    context.restore();
  }
}

/**
 * @param {Figure} figure
 * @param {number} width
 * @param {number} height
 */
function paddingOf({ square, backdrop }, width, height) {
  const right = backdrop ? BACKDROP_MARGIN : MARGIN;
  const excess = square ? width - Y_AXIS_WIDTH - right - (height - X_AXIS_HEIGHT - MARGIN) : 0;
  const [across, down] = [Math.max(excess, 0) / 2, Math.max(-excess, 0) / 2];
  return { left: across, right: right + across, top: MARGIN + down, bottom: down };
}

/**
 * Takes a power of 1000 out of an axis and into its title, so that SI units give short ticks.
 * @param {Axis} axis
 * @param {number[]} values
 */
function scaleOf({ label, unit, range: given, whole, names }, values) {
  const range = given ?? widened(extent(values));
  const size = Math.max(...range.map(Math.abs));
  const plain = whole || (size >= 0.01 && size < 1e5);
  const power = plain ? 0 : 3 * Math.floor(Math.log10(size) / 3);
  const factor = 10 ** power;
  const divisor = [power === 0 ? "" : `10${superscript(power)}`, unit ?? ""].join(" ").trim();
  const title = divisor ? `${label} / ${divisor}` : label;
  const options = {
    display: label !== "",
    title: { display: true, text: title, font: { size: 13 } },
    min: range[0] / factor,
    max: range[1] / factor,
    grid: { color: "#1c243012" },
    border: { color: GREY },
    afterBuildTicks(/** @type {import("chart.js").Scale} */ axis) {
      axis.ticks = (names ? [...names.keys()] : roundTicks(axis.min, axis.max, whole ? 1 : 0)).map((value) => ({ value }));
    },
    ticks: {
      maxRotation: 0,
      callback: (/** @type {number | string} */ value) => names?.[Number(value)] ?? withMinus(whole ? String(value) : brief(Number(value), 13)),
    },
  };
  return { factor, title, options };
}

/**
 * Adds a margin. Values that differ only by rounding count as one, and get an axis of their own size.
 * @param {[number, number]} range
 */
function widened([low, high]) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = 0.05 * (high - low > 1e-9 * size ? high - low : size) || 1;
  return [low - margin, high + margin];
}

/**
 * Returns up to 8 ticks, at the multiples of 1, 2 or 5 times a power of ten.
 * @param {number} low
 * @param {number} high
 * @param {number} finest the least step
 */
function roundTicks(low, high, finest) {
  const least = Math.max((high - low) / 7.5, finest);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= least) ?? 10);
  // Rounding must not drop a tick that stands on an end.
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, k) => (first + k) * step);
}
