// Go keeps a file and line for every instruction, even with -s -w, and those tables hardly compress.
// Without them a crash still names its functions. The layout is that of pcHeader and _func in Go's runtime.

/** The magic number of the layout since Go 1.20, then the sizes of an instruction and a pointer. */
const HEADER = Buffer.from([0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8]);
const FUNC = { pcsp: 16, pcfile: 20, pcln: 24, npcdata: 28, cuOffset: 32, startLine: 36, pcdata: 44 };
/** Of the pcdata tables: the first serves preemption by signal, which WebAssembly lacks, the other prints arguments. */
const [UNSAFE_POINT, ARG_LIVE_INDEX] = [0, 3];

/**
 * Changes a module with one data segment in place. One of an unknown layout stays as it is.
 * @param {Buffer} module
 */
export function stripLines(module) {
  const header = module.indexOf(HEADER);
  if (header < 0) return module;
  /** @param {number} index */
  const word = (index) => Number(module.readBigUInt64LE(header + 8 * index));
  const [functions, tablesAt, indexAt] = [word(1), header + word(7), header + word(8)];

  const tables = Buffer.from(module.subarray(tablesAt, indexAt));
  module.fill(0, tablesAt, indexAt);
  // An offset of 0 means no table.
  const moved = new Map([[0, 0]]);
  let free = 1;
  /** @param {number} field */
  const drop = (field) => module.writeUInt32LE(0, field);
  /** @param {number} field */
  const keep = (field) => {
    const offset = module.readUInt32LE(field);
    if (!moved.has(offset)) {
      moved.set(offset, free);
      free += tables.copy(module, tablesAt + free, offset, endOfTable(tables, offset));
    }
    module.writeUInt32LE(moved.get(offset) ?? 0, field);
  };

  for (let i = 0; i < functions; i++) {
    const func = indexAt + module.readUInt32LE(indexAt + 8 * i + 4);
    keep(func + FUNC.pcsp);
    for (const field of [FUNC.pcfile, FUNC.pcln, FUNC.cuOffset, FUNC.startLine]) drop(func + field);
    for (let table = 0; table < module.readUInt32LE(func + FUNC.npcdata); table++) {
      (table === UNSAFE_POINT || table === ARG_LIVE_INDEX ? drop : keep)(func + FUNC.pcdata + 4 * table);
    }
  }
  return module;
}

/**
 * A table is pairs of varints, and ends at a 0 in place of any pair but the first.
 * @param {Buffer} tables
 * @param {number} start
 */
function endOfTable(tables, start) {
  let at = start;
  do {
    for (let varints = 0; varints < 2; at++) if (!(tables[at] & 0x80)) varints++;
  } while (at < tables.length && tables[at] !== 0);
  return at + 1;
}
