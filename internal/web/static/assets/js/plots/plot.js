/** @file Draws a figure in a card, with Chart.js. No other module knows that library. */

import { find, quietButton } from "../dom.js";
import { brief, extent, superscript, withMinus } from "../numbers.js";
import { download } from "../share/download.js";
import { pageColour } from "./colours.js";
import { followGestures } from "./gestures.js";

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
 * @property {number[]} [fitted] the values that the default range is to hold, if not those of all points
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
 * @property {boolean} [selectable] whether a drag draws a box, and pans only with the shift key
 * @property {(context: CanvasRenderingContext2D, areaOf: (box: Box) => Area) => void} [backdrop] paints between the axes
 * @property {(context: CanvasRenderingContext2D, area: Area) => void} [key] paints in the margin on the right of the area
 *
 * @typedef {import("./gestures.js").Pixel} Pixel
 */

const STYLES = {
  line: { showLine: true, pointRadius: 0, borderWidth: 2 },
  dashed: { showLine: true, pointRadius: 0, borderWidth: 1.3, borderDash: [5, 3] },
  hairline: { showLine: true, pointRadius: 0, borderWidth: 0.6 },
  filled: { showLine: true, pointRadius: 0, borderWidth: 1.5, fill: "start" },
  beads: { showLine: true, pointRadius: 3, borderWidth: 0.8 },
  dots: { pointRadius: 3 },
  ringed: { pointRadius: 2.5, pointBorderColor: "#fff", pointBorderWidth: 0.6 },
  specks: { pointRadius: 1.5, pointBorderWidth: 0 },
};

/** In pixels. Axes of a fixed thickness keep a plot still while a slider moves. */
const [Y_AXIS_WIDTH, X_AXIS_HEIGHT, MARGIN, KEY_MARGIN] = [64, 50, 10, 66];

/** The least pixels of a saved picture for each of the page, which makes it sharp on a slide. */
const SAVED_RATIO = 2;

/** What a button magnifies by. */
const ZOOM = 2;

/** Zooming ends at this share of the values, where ticks would run out of digits, and at the second as a size. */
const [NARROWEST, WIDEST] = [1e-11, 1e150];

/** @type {Plot[]} */
const plots = [];

/** Undoes the zoom of every plot, from its next figure on. */
export function fitPlots() {
  for (const plot of plots) plot.forgetWindow();
}

Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;

export class Plot {
  #card;
  #chart;
  #caption;
  /** @type {Figure | undefined} */
  #figure;
  /** What the values on each axis are divided by for the chart. */
  #factors = [1, 1];
  /** @type {{axes: string, box: Box} | undefined} Where the user has zoomed or panned to, and on which axes. */
  #window;
  #fitButton;
  #onMove;

  /**
   * @param {HTMLElement} card holds a canvas, and a footer with a caption
   * @param {{onMove?: () => void, onSelect?: (box: Box) => void}} [listeners] told of a zoom or a pan, and of a box
   */
  constructor(card, { onMove, onSelect } = {}) {
    plots.push(this);
    this.#card = card;
    this.#onMove = onMove;
    const canvas = find("canvas", HTMLCanvasElement, card);
    this.#caption = find(".caption", HTMLElement, card);
    this.#chart = new Chart(canvas, {
      type: "scatter",
      data: { datasets: /** @type {import("chart.js").ChartDataset<"scatter">[]} */ ([]) },
      options: { animation: false, maintainAspectRatio: false },
      plugins: [{ id: "backdrop", beforeDraw: () => this.#paint() }],
    });
    /** @type {(text: string, title: string, action: () => void) => HTMLButtonElement} */
    const button = (text, title, action) => find("footer", HTMLElement, card).appendChild(quietButton(text, action, { title, "aria-label": title }));
    const { noun } = card.dataset;
    button("−", `Zoom out of the ${noun}`, () => this.#zoom(1 / ZOOM));
    button("+", `Zoom into the ${noun}`, () => this.#zoom(ZOOM));
    this.#fitButton = button("Fit", `Show all of the ${noun}`, () => this.#show(undefined));
    button("PNG", `Save the ${noun} as PNG`, () => this.#save());
    followGestures(canvas, {
      move: (from, to, magnification) => this.#move(from, to, magnification),
      fit: () => this.#show(undefined),
      selects: () => Boolean(this.#figure?.selectable),
      select: (from, to) => {
        const [x, y] = [0, 1].map((k) => extent([this.#valueAt(k, from[k]), this.#valueAt(k, to[k])]));
        this.forgetWindow();
        onSelect?.({ x, y });
      },
    });
  }

  /**
   * Returns where the user has zoomed or panned to, if that was on the axes of a figure.
   * @param {Figure} figure
   */
  windowFor(figure) {
    return this.#window?.axes === axesOf(figure) ? this.#window.box : undefined;
  }

  #save() {
    const resize = (/** @type {number | undefined} */ ratio) => {
      this.#chart.options.devicePixelRatio = ratio;
      this.#chart.resize();
    };
    resize(Math.max(devicePixelRatio, SAVED_RATIO));
    this.#chart.canvas.toBlob((picture) => picture && download(picture, `${this.#card.id}.png`));
    resize(undefined);
  }

  forgetWindow() {
    this.#window = undefined;
  }

  /** @param {number} k 0 for the x axis, and 1 for the y axis */
  #scale(k) {
    return this.#chart.scales[k === 0 ? "x" : "y"];
  }

  /** @type {(k: number, pixel: number) => number} */
  #valueAt = (k, pixel) => (this.#scale(k).getValueForPixel(pixel) ?? NaN) * this.#factors[k];

  /** @type {(k: number, value: number) => number} */
  #pixelAt = (k, value) => this.#scale(k).getPixelForValue(value / this.#factors[k]);

  /** @param {number} magnification */
  #zoom(magnification) {
    const { left, right, top, bottom } = this.#chart.chartArea;
    /** @type {Pixel} */
    const middle = [(left + right) / 2, (top + bottom) / 2];
    this.#move(middle, middle, magnification);
  }

  /**
   * @param {Pixel} from
   * @param {Pixel} to where what is at the first place goes
   * @param {number} magnification
   */
  #move(from, to, magnification) {
    if (!this.#figure?.x.label) return;
    const { left, right, top, bottom } = this.#chart.chartArea;
    const [x, y] = [[left, right], [top, bottom]].map((edges, k) => extent(edges.map((edge) => this.#valueAt(k, from[k] + (edge - to[k]) / magnification))));
    if ([x, y].every(([low, high]) => high - low > NARROWEST * Math.max(-low, high) && high - low < WIDEST)) this.#show({ x, y });
  }

  /** @param {Box | undefined} box */
  #show(box) {
    if (!this.#figure) return;
    this.#window = box && { axes: axesOf(this.#figure), box };
    this.draw(this.#figure);
    this.#onMove?.();
  }

  /** @param {string} reason why there is nothing to draw */
  clear(reason) {
    this.draw({ x: { label: "" }, y: { label: "" }, series: [], caption: reason });
  }

  /** @param {Figure} figure */
  draw(figure) {
    const box = this.windowFor(figure);
    const [x, y] = [figure.x, figure.y].map((axis, k) => {
      const values = axis.fitted ?? figure.series.flatMap(({ points }) => points.map((point) => point[k]));
      return scaleOf(axis, [box?.x, box?.y][k] ?? axis.range ?? widened(extent(values)));
    });
    this.#figure = figure;
    this.#factors = [x.factor, y.factor];
    this.#fitButton.disabled = !box;
    this.#chart.canvas.classList.toggle("selecting", Boolean(figure.selectable));
    this.#card.classList.toggle("empty", !figure.x.label);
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
          labels: { color: pageColour("ink"), boxWidth: 14, boxHeight: 1, padding: 8, filter: ({ text }) => Boolean(text) },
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
    const { ctx: context, chartArea: area, width, height } = this.#chart;
    context.save();
    context.fillStyle = pageColour("card");
    context.fillRect(0, 0, width, height);
    this.#figure.key?.(context, area);
    context.save();
    context.beginPath();
    context.rect(area.left, area.top, area.width, area.height);
    context.clip();
    this.#figure.backdrop?.(context, ({ x, y }) => {
      const [left, top] = [this.#pixelAt(0, x[0]), this.#pixelAt(1, y[1])];
      return { left, top, width: this.#pixelAt(0, x[1]) - left, height: this.#pixelAt(1, y[0]) - top };
    });
    context.restore();
    context.strokeStyle = pageColour("faint");
    context.setLineDash([3, 4]);
    context.beginPath();
    for (const mark of this.#figure.marks ?? []) {
      const pixel = this.#pixelAt(0, mark);
      if (!(pixel >= area.left && pixel <= area.right)) continue;
      context.moveTo(pixel, area.top);
      context.lineTo(pixel, area.bottom);
    }
    context.stroke();
    context.restore();
  }
}

/** @param {Figure} figure */
function axesOf({ x, y }) {
  return JSON.stringify([x.label, x.unit, y.label, y.unit]);
}

/**
 * @param {Figure} figure
 * @param {number} width
 * @param {number} height
 */
function paddingOf({ square, key }, width, height) {
  const right = key ? KEY_MARGIN : MARGIN;
  const excess = square ? width - Y_AXIS_WIDTH - right - (height - X_AXIS_HEIGHT - MARGIN) : 0;
  const [across, down] = [Math.max(excess, 0) / 2, Math.max(-excess, 0) / 2];
  return { left: across, right: right + across, top: MARGIN + down, bottom: down };
}

/**
 * Takes a power of 1000 out of an axis and into its title, so that SI units give short ticks.
 * @param {Axis} axis
 * @param {number[]} range
 */
function scaleOf({ label, unit, whole, names }, range) {
  const ink = pageColour("ink");
  const size = Math.max(...range.map(Math.abs));
  const plain = whole || names || (size >= 0.01 && size < 1e5);
  const power = plain ? 0 : 3 * Math.floor(Math.log10(size) / 3);
  const factor = 10 ** power;
  const divisor = [power === 0 ? "" : `10${superscript(power)}`, unit ?? ""].join(" ").trim();
  const title = divisor ? `${label} / ${divisor}` : label;
  const options = {
    display: label !== "",
    title: { display: true, text: title, color: ink, font: { size: 13 } },
    min: range[0] / factor,
    max: range[1] / factor,
    grid: { color: `${ink}14` },
    border: { color: pageColour("faint") },
    afterBuildTicks(/** @type {import("chart.js").Scale} */ axis) {
      const ticks = names ? [...names.keys()] : roundTicks(axis.min, axis.max, whole ? 1 : 0);
      axis.ticks = ticks.filter((value) => !names || (value >= axis.min && value <= axis.max)).map((value) => ({ value }));
    },
    ticks: {
      color: ink,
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
