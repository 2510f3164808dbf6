"use strict";

const FEWEST_DAYS = 14;

/** Gives every day up to the last, so that a night without a run shows as a gap. */
function everyDay(trend) {
  const byDay = new Map(trend.map((row) => [row.day, row]));
  const last = Date.parse(trend.at(-1).day);
  const span = Math.min(60, Math.max(FEWEST_DAYS, 1 + (last - Date.parse(trend[0].day)) / 86_400_000));
  return Array.from({ length: span }, (_, at) => {
    const day = new Date(last - (span - 1 - at) * 86_400_000).toISOString().slice(0, 10);
    return byDay.get(day) ?? { day };
  });
}

working(async () => {
  const days = everyDay((await load("nights.js"))("trend"));
  for (const name of ["rows_loaded", "rows_rejected"]) {
    const rows = days.map((row) => ({
      ...row,
      [name]: row[name] ?? 0,
      tip: () => ({ Day: shortDate(row.day), Rows: grouped(row[name] ?? 0), "Failed runs": grouped(row.failed ?? 0) }),
    }));
    if (days.some((row) => row.failed)) fill(`${name}-hint`, "✕ marks a failed run.");
    const any = rows.some((row) => row[name] || row.failed);
    await drawChart(byId(name), name, { rows: any ? rows : [] }, { empty: `None in the last ${days.length} days.` });
  }
  const rows = days.flatMap((row) =>
    Object.entries({ Errors: row.open_errors, Warnings: row.open_warnings }).map(([severity, findings]) => ({
      day: row.day,
      severity,
      findings: findings ?? null,
      tip: () => ({ Day: shortDate(row.day), [severity]: grouped(findings ?? 0) }),
    })),
  );
  const any = rows.some((row) => row.findings);
  const empty = `None in the last ${days.length} days.`;
  await drawChart(byId("open_findings"), "open_findings", { rows: any ? rows : [] }, { empty });
});
