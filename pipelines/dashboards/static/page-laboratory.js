"use strict";

const MOST_BARS = 15;
// One finding in a handful of tests would top the chart and mean nothing.
const FEWEST_TESTS = 10;

function drawRates(data, by) {
  const named = (row) => (by === "rule" ? ruleTitle(row.name) : isolated(row.name));
  const all = data(by).map((row) => ({
    label: named(row),
    rate: row.tests ? (100 * (row.errors + row.warnings)) / row.tests : 0,
    few: row.tests < FEWEST_TESTS,
    tip: () => ({
      [spelled(by)]: named(row),
      Tests: grouped(row.tests),
      Errors: grouped(row.errors),
      Warnings: grouped(row.warnings),
    }),
  }));
  const rows = all.sort((one, other) => one.few - other.few || other.rate - one.rate).slice(0, MOST_BARS);
  const basis = by === "rule" ? "Per 100 of all the lab's tests." : "Per 100 tests of each.";
  const few = by !== "rule" && rows.some((row) => row.few) && ` Those with under ${FEWEST_TESTS} tests come last.`;
  fill(
    `${by}-hint`,
    rows.length > 0 && [
      basis,
      few,
      rows.length < all.length && ` The highest ${rows.length} of ${grouped(all.length)}.`,
    ],
  );
  const empty = by === "rule" ? "No test has raised an error or a warning." : `No test names its ${by}.`;
  return drawChart(byId(by), "rates", { rows }, { empty });
}

async function drawControl(points) {
  const properties = [...groupBy(points, (point) => point.property)];
  const places = properties.map(() => element("div"));
  fill(
    "control",
    properties.map(([property], at) => element("div", element("h3", FIELDS[property].label), places[at])),
  );
  for (const [at, [property, own]] of properties.entries()) {
    const text = (value) => quantityText(property, value);
    const rows = own.map((point) => ({
      ...point,
      state: point.out_of_control ? "Out of control" : "In control",
      href: address("sample", { p: point.key, s: point.sample_id }),
      tip: () => ({
        Sample: point.sample,
        Date: point.tested_on ?? "–",
        Value: text(point.value),
        Limits: known(point.lower_limit)
          ? `${text(point.lower_limit)} to ${text(point.upper_limit)}`
          : "too few results yet",
      }),
    }));
    const yTitle = property.endsWith("_count") ? "Counts" : fieldTitle(property);
    await drawChart(places[at], "control", { rows }, { yTitle });
  }
}

function showControls(data) {
  const outOfControl = (points) => points.filter((point) => point.out_of_control).length;
  const charts = [...groupBy(data("control"), (point) => point.chart)];
  charts.sort(([, one], [, other]) => outOfControl(other) - outOfControl(one));
  if (!charts.length) {
    const card = byId("control").parentElement;
    const empty = sentence("No sample is marked as a control material, and no gauge has a standard count.");
    return card.replaceChildren(card.firstElementChild, empty);
  }
  const text = (name, out) => isolated(name) + (out ? ` (${grouped(out)} out of control)` : "");
  const choices = charts.map(([name, points], at) => [String(at), text(name, outOfControl(points))]);
  const show = () => drawControl(charts[chosen.value][1]);
  const chosen = chooser("chart", choices, "0", show);
  return show();
}

function paceRows(rows, place) {
  return rows.flatMap((row) =>
    Object.entries({ Median: row.median_days, "9 in 10 within": row.slow_days }).map(([measure, days]) => ({
      ...place(row),
      measure,
      days,
      tip: () => ({
        Tests: grouped(row.tests),
        Median: counted(row.median_days, "day"),
        "9 in 10 within": counted(row.slow_days, "day"),
      }),
    })),
  );
}

working(async () => {
  const data = await load("laboratory.js");
  for (const by of ["rule", "technician", "instrument"]) await drawRates(data, by);
  await showControls(data);
  const empty = "Turnaround needs the date on which a sample was received and the date of its test.";
  const kinds = data("turnaround_by_kind").toSorted((one, other) => other.median_days - one.median_days);
  const byKind = paceRows(kinds, (row) => ({ label: spelled(row.kind) }));
  const byWeek = paceRows(data("turnaround_by_week"), (row) => ({ week: Date.parse(row.week) }));
  await drawChart(byId("by-kind"), "turnaround_by_kind", { rows: byKind }, { empty });
  await drawChart(byId("by-week"), "turnaround_by_week", { rows: byWeek }, { empty });
});
