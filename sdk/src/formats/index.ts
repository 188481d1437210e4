export { readNetwork } from "./read.ts";
export { readProfiles } from "./tables/profiles.ts";
export { writeResultCsv } from "./tables/results.ts";
export { type CsvCell, writeCsv } from "./tables/write.ts";
export type { Format, Input, NamedFile, Profiles, ReadOptions, ReadResult, TextOptions } from "./types.ts";
