// Boxes on the page's picture, and the gestures that change them.
import { make } from "../dom.js";

/** @typedef {import("./client.js").Box} Box */

const SMALLEST = 0.01;
const KEY_STEP = 0.005;
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/**
 * @param {Box} box
 * @param {string} corner Such as "se", or "" to move the whole box.
 * @param {number} dx
 * @param {number} dy
 * @returns {Box}
 */
function dragged({ x, y, width, height }, corner, dx, dy) {
  if (!corner)
    return { x: clamp(x + dx, 0, 1 - width), y: clamp(y + dy, 0, 1 - height), width, height };
  /** @type {(start: number, length: number, by: number, isStart: boolean) => [number, number]} */
  const span = (start, length, by, isStart) => {
    const fixed = isStart ? start + length : start;
    const moved = clamp((isStart ? start : start + length) + by, 0, 1);
    return [Math.min(fixed, moved), Math.abs(moved - fixed)];
  };
  const across = span(x, width, dx, corner.includes("w"));
  const down = span(y, height, dy, corner.includes("n"));
  return { x: across[0], y: down[0], width: across[1], height: down[1] };
}

/** @param {Box} box */
function isUsable({ width, height }) {
  return width >= SMALLEST && height >= SMALLEST;
}

/**
 * @param {HTMLElement} element
 * @param {Box} box
 */
function place(element, { x, y, width, height }) {
  const [left, top, across, down] = [x, y, width, height].map((share) => `${100 * share}%`);
  // The smaller lie on top, so that each can be reached.
  const zIndex = Math.round(100 * (1 - Math.sqrt(width * height)));
  Object.assign(element.style, { left, top, width: across, height: down, zIndex });
}

/**
 * Follows the pointer, and resolves to the box as it was let go, or to null.
 * @param {PointerEvent} start
 * @param {HTMLElement} sheet
 * @param {HTMLElement} element
 * @param {Box} from
 * @param {string} corner
 * @returns {Promise<Box | null>}
 */
function follow(start, sheet, element, from, corner) {
  const { width, height } = sheet.getBoundingClientRect();
  const done = new AbortController();
  const options = { signal: done.signal };
  let box = from;
  sheet.setPointerCapture(start.pointerId);
  return new Promise((resolve) => {
    sheet.addEventListener(
      "pointermove",
      ({ clientX, clientY }) => {
        const [dx, dy] = [clientX - start.clientX, clientY - start.clientY];
        if (box === from && Math.hypot(dx, dy) < 3) return;
        box = dragged(from, corner, dx / width, dy / height);
        place(element, box);
      },
      options,
    );
    for (const ending of ["pointerup", "pointercancel"]) {
      sheet.addEventListener(
        ending,
        () => {
          done.abort();
          resolve(ending === "pointerup" && box !== from && isUsable(box) ? box : null);
        },
        options,
      );
    }
  });
}

/**
 * @param {HTMLElement} sheet
 * @param {(box: Box) => Promise<unknown>} onDrawn
 */
export function allowDrawing(sheet, onDrawn) {
  sheet.addEventListener("pointerdown", async (event) => {
    if (event.button !== 0 || !(event.target instanceof HTMLImageElement)) return;
    const { left, top, width, height } = sheet.getBoundingClientRect();
    const from = {
      x: (event.clientX - left) / width,
      y: (event.clientY - top) / height,
      width: 0,
      height: 0,
    };
    const outline = sheet.appendChild(make("div", { className: "box" }));
    place(outline, from);
    const box = await follow(event, sheet, outline, from, "se");
    if (box) await onDrawn(box);
    outline.remove();
  });
}

export class BoxView {
  element = make("div", { className: "box", tabIndex: 0, role: "group" });

  /** @type {Box} */
  #box = { x: 0, y: 0, width: 0, height: 0 };
  #isMoving = false;

  /**
   * @param {HTMLElement} sheet
   * @param {string} name
   * @param {((box: Box) => void) | null} onChange Null if it is only shown.
   */
  constructor(sheet, name, onChange) {
    const { element } = this;
    element.ariaLabel = `Box ${name}`;
    element.append(make("b", {}, name));
    sheet.append(element);
    if (!onChange) return;
    for (const corner of ["nw", "ne", "sw", "se"])
      element.appendChild(make("span", {})).dataset.corner = corner;
    const finish = (/** @type {Box | null} */ box) => {
      this.#isMoving = false;
      this.show(box ?? this.#box);
      if (box) onChange(box);
    };
    element.addEventListener("pointerdown", async (event) => {
      if (event.button !== 0) return;
      const corner = event.target instanceof HTMLElement ? event.target.dataset.corner : "";
      this.#isMoving = true;
      finish(await follow(event, sheet, element, this.#box, corner ?? ""));
    });
    element.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      const box = dragged(
        this.#box,
        event.shiftKey ? "se" : "",
        arrow[0] * KEY_STEP,
        arrow[1] * KEY_STEP,
      );
      if (!isUsable(box)) return;
      this.#isMoving = true;
      place(element, (this.#box = box));
    });
    for (const ending of ["keyup", "blur"]) {
      element.addEventListener(ending, () => this.#isMoving && finish(this.#box));
    }
  }

  /** @param {Box} box */
  show(box) {
    if (!this.#isMoving) place(this.element, (this.#box = box));
  }
}
