"use strict";

const RESULT_TITLES = { gradation: "Grading", atterberg: "Atterberg limits", compaction: "Proctor compaction" };
const OTHER_SOURCES = { paired_source: "With ", grading_source: "Grading: ", limits_source: "Limits: " };
const ABOUT_THE_TEST = [
  ...["n", "test_no", "source_file", "source_sheet", "source_line", "tested_on", "technician", "instrument", "note"],
  ...Object.keys(OTHER_SOURCES),
];
const IDENTITY = ["depth_m", "received_on", "water_table_m", "organic_content_pct", "control_material", "duplicate_of"];
const DERIVED = [
  ...["liquidity_index", "liquidity_state", "consistency_index", "activity", "activity_class", "likely_clay_mineral"],
  ...["estimated_max_dry_density_g_cm3", "estimated_optimum_water_content_pct", "estimate_method"],
];

/** Compares by code point, as the shards were sorted; `<` would compare UTF-16 units. */
function comesAfter(one, other) {
  const [first, second] = [one, other].map((text) => [...text].map((sign) => sign.codePointAt(0)));
  const at = first.findIndex((point, place) => point !== second[place]);
  return at >= 0 && (at >= second.length || first[at] > second[at]);
}

function resultCard(title, row, names = Object.keys(row).filter((name) => !ABOUT_THE_TEST.includes(name))) {
  const values = quantities(row, names);
  if (!Object.keys(values).length && !known(row.note)) return null;
  const about = [
    known(row.test_no) && `Test ${isolated(row.test_no)}`,
    !row.test_no?.includes(row.tested_on) && row.tested_on,
    row.technician,
    row.instrument,
  ];
  return element(
    "section.card",
    element("h2", title),
    element("p.hint", dotted(present(about).map(label))),
    facts(values),
    known(row.note) && element("p.note", label(capitalised(row.note))),
    known(row.source_file) && element("p.note.muted", sourceLink(row)),
    Object.entries(OTHER_SOURCES).map(
      ([name, lead]) => known(row[name]) && element("p.note.muted", lead, label(row[name])),
    ),
  );
}

function curveCard(title) {
  const place = element("div");
  byId("curves").append(element("section.card", element("h2", title), element("p.hint"), place));
  return place;
}

const testName = (row) => `Test ${isolated(row.test_no)}`;

function flowCurve(trials, reading) {
  const rows = trials
    .filter((trial) => trial[reading] > 0 && known(trial.water_content_pct))
    .map((trial) => ({
      test: testName(trial) + (trial.oven_dried ? ", oven-dried" : ""),
      reading: trial[reading],
      water: trial.water_content_pct,
      tip: () => quantities(trial, [reading, "water_content_pct"]),
    }));
  const fitted = [...groupBy(rows, (row) => row.test).values()].filter(
    (own) => new Set(own.map((row) => row.reading)).size > 2,
  );
  return { rows, fitted: fitted.flat() };
}

async function drawCurves(own) {
  const grading = own("gradation_points").flatMap((curve) =>
    gradingRows(curve, ({ size, passing }) => ({
      test: testName(curve),
      tip: () => quantities({ size_mm: size, passing_pct: passing }, ["size_mm", "passing_pct"]),
    })),
  );
  const charts = [
    ["Grading curve", "grading", { rows: grading }],
    ["Flow curve, cup", "cup", flowCurve(own("atterberg_points"), "blows")],
    ["Flow curve, fall cone", "cone", flowCurve(own("atterberg_points"), "penetration_mm")],
  ];
  // The cards share the width, so all are placed before any is drawn.
  const placed = charts
    .filter(([, , { rows }]) => rows.length)
    .map(([title, ...chart]) => [curveCard(title), ...chart]);
  const proctor = own("compaction_points").length > 0 && curveCard("Proctor curve");
  for (const [place, chart, datasets] of placed) {
    const tests = testsIn(datasets.rows);
    await drawChart(place, chart, datasets, { params: { tests }, legend: tests.length > 1, legendEntryWidth: 135 });
  }
  if (proctor) {
    const name = (test) => dotted(!test.test_no.includes(test.effort) && test.effort, testName(test)).join("");
    const describe = (test) => ({ name: name(test), test: name(test) });
    const options = { legend: own("compaction").length > 1, empty: "No point has both a water content and a density." };
    await drawProctors(proctor, "proctor", own("compaction"), own("compaction_points"), describe, options);
  }
}

working(async () => {
  const [key, id] = [asked.get("p"), asked.get("s") ?? ""];
  const project = await loadProject(key);
  const shard = project("shards").findLast(({ first_id }) => !comesAfter(first_id, id));
  const data = shard ? await load(shard.name) : project;
  const sample = data("samples").find((row) => row.sample_id === id);
  if (!sample) throw new NothingToShow("This sample is not in the latest results. Its file may have been withdrawn.");
  const own = (name) => data(name).filter((row) => row.n === sample.n);
  const [head] = project("head");
  const [classes] = own("classification");

  document.title = `${sample.sample} · ${document.title}`;
  byId("print").onclick = () => print();
  fill("name", sampleLabel(sample));
  fill(
    "summary",
    dotted(
      link(address("project", { p: key }), label(head.project)),
      known(sample.location) && link(address("project", { p: key, location: sample.location }), label(sample.location)),
      known(classes?.uscs_symbol) && element("b", dotted(classes.uscs_symbol, classes.uscs_name)),
      counted(sample.tests ?? 0, "test"),
    ),
  );
  fill(
    "findings",
    findingList(own("findings"), {
      linked: false,
      first: Infinity,
      empty: "No rule has raised a finding on this sample.",
    }),
  );
  const identity = { ...sample, note: sample.description };
  const results = RESULT_TABLES.flatMap((name) =>
    own(name).map((test) => resultCard(RESULT_TITLES[name] ?? spelled(name), test)),
  );
  fill(
    "results",
    resultCard("Sample", identity, IDENTITY),
    classes && resultCard("Classification", classes),
    results,
    own("sample_summary").map((row) => resultCard("Derived values", row, DERIVED)),
    own("stress_profile").map((row) => resultCard("Stresses at this depth", row)),
  );
  await drawCurves(own);
});
