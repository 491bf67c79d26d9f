/**
 * @file Drives Chromium against the server at SPPS_URL. Every test also fails if its page logs an
 * error, breaks its Content-Security-Policy, or asks for anything outside that address.
 */

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { chromium } from "playwright-core";

assert.ok(process.env.SPPS_URL, "set SPPS_URL to a running server, or run .ci/web.sh check");
export const ROOT = `${process.env.SPPS_URL.replace(/\/$/, "")}/`;

export const WIDE = { width: 1366, height: 768 };
export const NARROW = { width: 360, height: 740 };

/** Only a broken page waits this long, in milliseconds. */
const TIMEOUT = 45_000;

const FLAGS = [
  "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
];

let opened;
const complaints = [];

function launch() {
  // The headless shell is the same engine, and opens a page at a fraction of the cost.
  const candidates = ["chromium-headless-shell", "chromium"].flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  assert.ok(executablePath, "chromium is not on PATH; install it, or set CHROMIUM");
  return chromium.launch({ executablePath, args: FLAGS });
}

async function openPage() {
  const context = await (await launch()).newContext({ permissions: ["clipboard-read", "clipboard-write"] });
  context.setDefaultTimeout(TIMEOUT);
  const page = await context.newPage();
  context.on("request", (request) => {
    const address = request.url();
    if (!address.startsWith(ROOT) && !/^(blob|data):/.test(address)) complaints.push(`a request for ${address}`);
  });
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on("console", (message) => {
    // The browser logs each refusal of the API, which the page handles.
    const refusal = message.text().startsWith("Failed to load resource") && /eigenvalues|characteristic|describe/.test(message.location().url);
    if (message.type() === "error" && !refusal) complaints.push(message.text());
  });
  return page;
}

export async function closeBrowser() {
  await (await opened)?.context().browser().close();
}

/** Declares a test that starts on a blank page. All share one tab, since a new one costs as much as a test. */
export function pageTest(name, body, viewport = WIDE) {
  test(name, async (t) => {
    const page = await (opened ??= openPage());
    await page.goto("about:blank");
    await page.unrouteAll({ behavior: "ignoreErrors" });
    await page.setViewportSize(viewport);
    complaints.length = 0;
    await body(new Playground(page), t);
    assert.deepEqual(complaints, []);
  });
}

/** Returns the fragment of a link, written independently of the page's own code. */
export function linkTo(problem, rest = {}) {
  return `#${Object.entries({ problem, ...rest }).map(([name, part]) => `${name}=${encodeURIComponent(JSON.stringify(part))}`).join("&")}`;
}

export async function solve(problem) {
  const response = await fetch(`${ROOT}eigenvalues`, { method: "POST", body: JSON.stringify(problem) });
  const answer = await response.json();
  assert.equal(response.status, 200, answer.detail);
  return answer.eigenvalues;
}

export function assertClose(got, want, tolerance = 1e-12) {
  assert.ok(Math.abs(got - want) <= tolerance * (Math.abs(want) || 1), `got ${got}, want ${want}`);
}

/** What a user does to the playground and sees of it. Each action waits until the page has caught up. */
class Playground {
  constructor(page) {
    this.page = page;
  }

  async settled() {
    await this.page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
  }

  async open(fragment = "") {
    if (this.page.url().startsWith(ROOT)) await this.navigating(() => this.page.goto(ROOT + fragment));
    else await this.page.goto(ROOT + fragment);
    await this.settled();
  }

  /** Runs an action that changes the fragment. The page hears of that only after the action has returned. */
  async navigating(action) {
    const heard = await this.page.evaluateHandle(() => {
      const flag = { done: false };
      addEventListener("hashchange", () => (flag.done = true), { once: true });
      return flag;
    });
    await action();
    await this.page.waitForFunction((flag) => flag.done, heard);
    await this.settled();
  }

  async fill(selector, text) {
    await this.page.fill(selector, text);
    await this.settled();
  }

  async choose(name, value) {
    await this.page.selectOption(`select[name="${name}"]`, value);
    await this.settled();
  }

  async click(name) {
    await this.page.getByRole("button", { name, exact: true }).click();
    await this.settled();
  }

  async press(key) {
    await this.page.keyboard.press(key);
    await this.settled();
  }

  slider(name) {
    return this.page.getByRole("slider", { name, exact: true });
  }

  text(selector) {
    return this.page.textContent(selector);
  }

  /** Returns the table's numbers, and fails if they are left over from an earlier problem. */
  async rows() {
    const { refusal, rows } = await this.page.evaluate(() => ({
      refusal: document.querySelector("#refusal:not([hidden])")?.textContent,
      rows: [...document.querySelectorAll("tbody tr")].map((row) => {
        const [index, re, im, error] = ["th", ".re", ".im", ".error"].map((cell) => Number(row.querySelector(cell)?.textContent ?? 0));
        return { index, re, im, error, own: [...row.querySelectorAll(".own")].map((cell) => Number(cell.textContent)) };
      }),
    }));
    assert.equal(refusal, undefined);
    return rows;
  }

  /** Returns the request that the fields make. */
  sent() {
    return this.page.evaluate(() => {
      document.querySelector("#open-request").click();
      document.querySelector("#close-request").click();
      return JSON.parse(document.querySelector("#request-text").value);
    });
  }

  /** Returns what the page says of the problem, with plain spaces. */
  async reading() {
    return (await this.text("#equation")).replace(/\s/g, " ");
  }

  /** Returns the message that a field is described by, or null. */
  faultOf(selector) {
    return this.page.$eval(selector, (field) => {
      const message = document.getElementById(field.getAttribute("aria-describedby"));
      const beside = message?.checkVisibility() && field.closest(".row").contains(message) && field.ariaInvalid === "true";
      return beside ? message.lastChild.textContent : null;
    });
  }

  /** Returns a plot's description, and its series as lists of points. */
  plot(id) {
    return this.page.$eval(`#${id} canvas`, (canvas) => ({
      label: canvas.ariaLabel,
      series: Chart.getChart(canvas).data.datasets.map(({ data }) => data),
      window: ["x", "y"].flatMap((axis) => ["min", "max"].map((end) => Chart.getChart(canvas).scales[axis][end])),
    }));
  }

  /** Brings a plot into view, and returns where a point of it is on the screen and the colour there. */
  spot(id, x, y) {
    return this.page.$eval(`#${id} canvas`, (canvas, point) => {
      canvas.scrollIntoView({ block: "nearest" });
      const [{ scales, currentDevicePixelRatio: ratio }, { left, top }] = [Chart.getChart(canvas), canvas.getBoundingClientRect()];
      const [across, down] = [scales.x.getPixelForValue(point[0]), scales.y.getPixelForValue(point[1])];
      return { at: [left + across, top + down], colour: [...canvas.getContext("2d").getImageData(across * ratio, down * ratio, 1, 1).data.slice(0, 3)] };
    }, [x, y]);
  }

  /** Drags the mouse from one point of a plot to another. */
  async drag(id, from, to) {
    const [start, end] = [await this.spot(id, ...from), await this.spot(id, ...to)];
    await this.page.mouse.move(...start.at);
    await this.page.mouse.down();
    await this.page.mouse.move(...end.at, { steps: 2 });
    await this.page.mouse.up();
    await this.settled();
  }

  /** Counts the pixels of a plot that are in colour, as its axes and text are not. */
  ink(id) {
    return this.page.$eval(`#${id} canvas`, (canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let k = 0; k < data.length; k += 4) count += Math.abs(data[k] - data[k + 2]) > 60;
      return count;
    });
  }

  async copied(button) {
    await this.click(button);
    await this.page.locator("#shared", { hasText: "Copied" }).waitFor();
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Saves a picture of the page if SCREENSHOTS names a folder. */
  async screenshot(name) {
    if (process.env.SCREENSHOTS) await this.page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
  }
}
