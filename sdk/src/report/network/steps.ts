const HOUR = 3_600_000;
const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d))?$/;
const DATE_AND_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:\d\d)?)?$/;

/** The length of a step, where all are named by times such as `13:15` or `2025-06-21 13:15`, and evenly spaced. */
export function hoursPerStep(steps: readonly { name: string }[]): number | undefined {
  const times = steps.map(({ name }) => timeOf(name));
  const lengths = new Set(
    times.slice(1).map((time, i) => {
      const passesMidnight = time < times[i] - 12 * HOUR && CLOCK.test(steps[i].name);
      return time - times[i] + (passesMidnight ? 24 * HOUR : 0);
    }),
  );
  const [length] = lengths;
  return lengths.size === 1 && length > 0 ? length / HOUR : undefined;
}

/** In milliseconds, or NaN. A time with no zone counts as UTC, so that the machine's own zone changes nothing. */
function timeOf(name: string): number {
  const [, hours, minutes, seconds = 0] = CLOCK.exec(name) ?? [];
  if (hours) return 1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
  const [, date, time = "00:00", zone = "Z"] = DATE_AND_TIME.exec(name) ?? [];
  return date ? Date.parse(`${date}T${time}${zone}`) : NaN;
}
