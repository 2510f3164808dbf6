"use strict";

const MOST_PROCTORS = 8;
const FIELD_TIP = [
  "lot",
  "tested_on",
  "relative_compaction_pct",
  "required_compaction_pct",
  "water_offset_pct",
  "cleared_by",
];

function verdictOf(test) {
  if (test.verdict === "fail") return known(test.cleared_by) ? "Failed, cleared" : "Failed, open";
  return test.verdict === "pass" ? "Passed" : "No verdict";
}

/** One window for each requirement in use; without limits on water it spans every test. */
function windowsOf(tests) {
  const [driest, wettest] = extent([-3, 3, ...tests.map((test) => test.water_offset_pct).filter(known)]);
  const windows = tests.map((test) => ({
    compaction: test.required_compaction_pct,
    offset: test.min_water_offset_pct ?? driest - 1,
    wettest: test.max_water_offset_pct ?? wettest + 1,
  }));
  return [...groupBy(windows, JSON.stringify).values()].map(([first]) => first);
}

async function drawFieldTests(tests, samples) {
  const judged = tests.filter((test) => known(test.relative_compaction_pct));
  const windows = windowsOf(judged);
  const rows = judged
    .map((test) => ({
      compaction: test.relative_compaction_pct,
      offset: test.water_offset_pct,
      day: test.tested_on && Date.parse(test.tested_on),
      verdict: verdictOf(test),
      href: samples.get(test.n).href,
      tip: () => ({ Test: sampleLabel(samples.get(test.n)), Verdict: verdictOf(test), ...quantities(test, FIELD_TIP) }),
    }))
    .sort((one, other) => (one.verdict === "Failed, open") - (other.verdict === "Failed, open"));
  const none = "No field test here has a Proctor maximum to be judged by.";
  for (const [id, chart, needed, lacking] of [
    ["acceptance", "acceptance", "offset", "No field test here has an optimum water content."],
    ["over-time", "compaction_over_time", "day", "No field test here has a date."],
  ]) {
    const drawn = rows.filter((row) => known(row[needed]));
    byId(`${id}-hint`).hidden = !drawn.length;
    await drawChart(
      byId(id),
      chart,
      { rows: drawn, windows },
      { empty: rows.length ? lacking : none, legendEntryWidth: 115 },
    );
  }
}

function drawProctorTests(project, samples, fieldTests) {
  const references = new Set(fieldTests.map((test) => test.reference_sample));
  const urgency = (test) => 2 * references.has(samples.get(test.n).sample) + (samples.get(test.n).errors > 0);
  const all = project("compaction").toSorted((one, other) => urgency(other) - urgency(one));
  const describe = (test) => {
    const sample = samples.get(test.n);
    const name = dotted(sampleLabel(sample), test.effort).join("");
    return { name, test: sampleLabel(sample), href: sample.href };
  };
  const draw = (from) => {
    const tests = all.slice(from, from + MOST_PROCTORS);
    const next = button("Next curves", () =>
      working(() => draw(from + MOST_PROCTORS < all.length ? from + MOST_PROCTORS : 0)),
    );
    const span = `Curves ${from + 1} to ${from + tests.length} of ${grouped(all.length)}`;
    fill(
      "proctors-hint",
      all.length > 0 && ["A ring marks the peak.", fieldTests.length > 0 && " The field tests' references come first."],
    );
    fill("proctors-more", all.length > MOST_PROCTORS && element("p.more", element("span", span), next));
    const empty = "This project has no Proctor test.";
    return drawProctors(byId("proctors"), "proctors", tests, project("compaction_points"), describe, { empty });
  };
  return draw(0);
}

function listLots(lots) {
  const columns = [
    ["Lot", (lot) => label(lot.lot), "date"],
    ["Status", (lot) => tag(lot.status)],
    countColumn("Tests", "tests"),
    countColumn("Open failures", "open_failures"),
    fieldColumn("mean_relative_compaction_pct", "number.wide", "Mean (%)"),
    fieldColumn("min_relative_compaction_pct", "number", "Least (%)"),
  ];
  fill("lots-hint", lots.length > 0 && "Relative compaction of the tests that stand; a cleared failure is left out.");
  fill("lots", table(lots, columns, { first: 10, empty: "No field test here names a lot." }));
}

working(async () => {
  const projects = (await load("projects.js"))("projects").filter((row) => row.field_tests + row.proctor_tests > 0);
  if (!projects.length) throw new NothingToShow("There is no Proctor test and no field density test yet.");
  projects.sort(
    (one, other) =>
      other.failures - one.failures || other.field_tests - one.field_tests || other.proctor_tests - one.proctor_tests,
  );
  const total = (name) => projects.reduce((sum, row) => sum + row[name], 0);
  fill(
    "summary",
    dotted(
      `${counted(total("field_tests"), "field test")} and ${counted(total("proctor_tests"), "Proctor test")} in ${counted(projects.length, "project")}`,
      total("failures") > 0 &&
        link(
          address("findings", { rule: "compaction_failed" }),
          `${counted(total("failures"), "failure")} without a passing retest`,
        ),
    ),
  );
  const choice = (row) => [row.key, isolated(row.project) + (row.failures ? ` (${grouped(row.failures)} failed)` : "")];
  const chosen = chooser("project", projects.map(choice), asked.get("p"), showProject);

  async function showProject() {
    const key = chosen.value;
    const project = await loadProject(key);
    const [head] = project("head");
    const samples = samplesIn(project, key);
    const lots = project("lots");
    const partial =
      project("field_density").length + project("compaction").length < head.field_tests + head.proctor_tests;
    const names = lots.map((lot) => lot.lot).sort(inLabelOrder);
    const lot = chooser("lot", [["", "All lots"], ...names.map((name) => [name, isolated(name)])], "", showLot);
    lot.parentElement.hidden = !lots.length;
    byId("field").hidden = !head.field_tests;
    byId("no-field").hidden = head.field_tests > 0;
    setNotice(
      "thinned",
      partial &&
        `The charts show ${grouped(project("field_density").length)} of ${counted(head.field_tests, "field test")} and ` +
          `${grouped(project("compaction").length)} of ${counted(head.proctor_tests, "Proctor test")}. ` +
          "Every open failure of the project is listed, and the lots count every test.",
    );

    async function showLot() {
      const tests = project("field_density").filter((test) => !lot.value || test.lot === lot.value);
      const inLot = new Set(tests.map((test) => test.n));
      const failures = project("findings").filter(
        (one) =>
          one.rule === "compaction_failed" && one.status === "open" && (!lot.value || partial || inLot.has(one.n)),
      );
      fill("failures", findingList(failures, { key, first: 5, empty: "No failure is open here." }));
      listLots(lots.filter((row) => !lot.value || row.lot === lot.value));
      await drawFieldTests(tests, samples);
      await drawProctorTests(project, samples, tests);
    }
    await showLot();
  }
  await showProject();
});
