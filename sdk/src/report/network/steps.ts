const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const CLOCK = /(?:^|[T ])(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AP]M)? ?(Z|[+-]\d\d:\d\d)?$/i;
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** The ways in which meters and spreadsheets write a date. The last two can both fit one text. */
const DATES = [
  /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)$/,
  /^(?<day>\d\d?)[-/. ](?<month>\d\d?|[a-z]{3,9})[-/. ](?<year>\d{4}),?$/i,
  /^(?<month>\d\d?)[-/](?<day>\d\d?)[-/](?<year>\d{4}),?$/,
];

/** The length of a step, where all are named by times such as `13:15` or `21.06.2025 13:15`, and evenly spaced. */
export function hoursPerStep(steps: readonly { name: string }[]): number | undefined {
  const moments = steps.map(({ name }) => momentOf(name));
  if (moments.every(({ date, clock }) => date === "" && clock !== undefined)) {
    const gaps = gapsOf(moments.map(({ clock = 0 }) => clock));
    return evenHours(gaps.map((gap) => (gap < -DAY / 2 ? gap + DAY : gap)));
  }
  const readings = DATES.map((form) => moments.map(({ date, clock = 0 }) => dayOf(date, form) + clock)).filter(
    (times) => !times.some(Number.isNaN),
  );
  const hours = readings.map((times) => evenHours(gapsOf(times))).find((each) => each !== undefined);
  // 01/01/2025, 01/02/2025 and 01/03/2025 may be days or months.
  return readings.length > 1 && hours !== undefined && hours >= 24 ? undefined : hours;
}

function gapsOf(times: number[]): number[] {
  return times.slice(1).map((time, i) => time - times[i]);
}

function evenHours(gaps: number[]): number | undefined {
  return gaps[0] > 0 && gaps.every((gap) => gap === gaps[0]) ? gaps[0] / HOUR : undefined;
}

/** The clock is in milliseconds. With no zone it counts as UTC, so that the machine's own zone changes nothing. */
function momentOf(name: string): { date: string; clock?: number } {
  const match = CLOCK.exec(name);
  if (!match) return { date: name };
  const [, written, minutes, seconds = 0, half, zone = "Z"] = match;
  const hours = half ? (Number(written) % 12) + (half.toUpperCase() === "PM" ? 12 : 0) : Number(written);
  const midnight = Date.parse(`1970-01-01T00:00${zone.toUpperCase()}`);
  const clock = midnight + Math.round(1000 * (3600 * hours + 60 * Number(minutes) + Number(seconds)));
  return { date: name.slice(0, match.index), clock };
}

/** In milliseconds, or NaN. */
function dayOf(date: string, form: RegExp): number {
  const { year, month = "", day } = form.exec(date)?.groups ?? {};
  const number = Number(month) || MONTHS.indexOf(month.slice(0, 3).toLowerCase()) + 1;
  return number >= 1 && number <= 12 && Number(day) <= 31 ? Date.UTC(Number(year), number - 1, Number(day)) : NaN;
}
