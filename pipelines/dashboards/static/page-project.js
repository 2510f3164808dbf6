"use strict";

/** The samples on view and their rows, from the project's file or from the shards that hold one location. */
async function scopeOf(project, key, place) {
  const shards = project("shards");
  const holds = (shard, at) => shard.first <= place.last && (shards[at + 1]?.first ?? Infinity) > place.first;
  const files =
    place && shards.length ? await Promise.all(shards.filter(holds).map(({ name }) => load(name))) : [project];
  const all = files.flatMap((file) => [...samplesIn(file, key).values()]);
  const here = (row) => !place || (row.n >= place.first && row.n <= place.last);
  const samples = new Map(all.filter(here).map((sample) => [sample.n, sample]));
  const rows = (name) => files.flatMap((file) => file(name)).filter((row) => samples.has(row.n));
  const findings = (place ? rows("findings") : project("findings")).filter(
    (finding) => finding.status === "open" && finding.severity !== "info",
  );
  findings.sort((one, other) => (other.severity === "error") - (one.severity === "error"));
  return { samples, rows, findings, partial: !place && shards.length > 0 };
}

function listSamples(samples) {
  const state = (sample) => (sample.errors ? tag("error") : sample.warnings > 0 && tag("warning"));
  const columns = [
    ["Sample", (sample) => link(sample.href, sampleLabel(sample))],
    fieldColumn("depth_m"),
    ["USCS", (sample) => sample.symbol ?? "–", "number"],
    ...["water_content_pct", "liquid_limit_pct", "plasticity_index_pct", "fines_pct"].map((name) =>
      fieldColumn(name, "number.wide"),
    ),
    countColumn("Tests", "tests", "number.wide"),
    ["Findings", state, "number"],
  ];
  const tested = (sample) => Number(sample.tests > 0);
  samples.sort(
    (one, other) =>
      tested(other) - tested(one) ||
      inLabelOrder(one.location ?? "\uffff", other.location ?? "\uffff") ||
      one.depth_m - other.depth_m ||
      inLabelOrder(one.sample, other.sample),
  );
  fill("samples", table(samples, columns, { first: 15, empty: "No sample matches." }));
}

function placeName(place) {
  const part = known(place.first_sample) ? `, from ${isolated(place.first_sample)}` : "";
  return `${isolated(place.location ?? "No location")}${part} (${grouped(place.samples)})`;
}

working(async () => {
  const key = asked.get("p");
  const project = await loadProject(key);
  const [head] = project("head");
  const places = project("locations").toSorted((one, other) =>
    inLabelOrder(one.location ?? "\uffff", other.location ?? "\uffff"),
  );
  const choices = places.map((place, at) => [String(at), placeName(place)]);
  const chosen = places.findIndex((place) => asked.has("location") && place.location === asked.get("location"));
  const filter = chooser("location", [["", "All locations"], ...choices], String(chosen), show);
  const matches = searchBox(list);
  let scope, picked;

  document.title = `${head.project} · ${document.title}`;
  fill("name", label(head.project));
  fill(
    "summary",
    dotted(
      known(head.title) && label(head.title),
      counted(head.samples, "sample"),
      counted(head.tests, "test"),
      `${counted(head.errors, "open error")}, ${counted(head.warnings, "warning")}`,
      head.field_tests + head.proctor_tests > 0 && link(address("compaction", { p: key }), "Compaction"),
    ),
  );

  function list() {
    const samples = [...scope.samples.values()].filter((sample) => !picked || picked[sample.n]);
    listSamples(samples.filter((sample) => matches(sample.sample, sample.location, sample.symbol, sample.description)));
  }

  async function pick(rows, symbol = null) {
    picked = rows && Object.fromEntries(rows.map((row) => [row.n, true]));
    const count = picked && counted(Object.keys(picked).length, "sample");
    fill("selection", picked && [`${count} selected`, button("Clear", () => working(show))]);
    for (const [place, { view }] of drawnCharts) {
      if (place.id === "classes") await view.signal("symbol", symbol).runAsync();
      else if (!["stresses", "gradings"].includes(place.id)) await view.signal("picked", picked).runAsync();
    }
    // The curves are thinned, so fading them could leave a selected one out.
    await drawGradings(scope, picked);
    list();
  }

  function followBrush(view, rows) {
    let pause;
    view.addSignalListener("brush", (_, { ll, pi }) => {
      const within = (value, [one, other]) => (value - one) * (value - other) <= 0;
      const inside = ll && pi ? rows.filter((row) => within(row.ll, ll) && within(row.pi, pi)) : null;
      clearTimeout(pause);
      pause = setTimeout(() => working(() => pick(inside)), 120);
    });
  }

  function followClass(view) {
    view.addEventListener("click", (_, item) => {
      const symbol = item?.datum?.symbol === view.signal("symbol") ? null : item?.datum?.symbol;
      const samples = symbol ? [...scope.samples.values()].filter((sample) => sample.symbol === symbol) : null;
      working(() => pick(samples, symbol ?? null));
    });
  }

  async function show() {
    scope = await scopeOf(project, key, filter.value ? places[filter.value] : null);
    picked = null;
    fill("selection");
    setNotice(
      "thinned",
      scope.partial &&
        `The charts and the table show ${grouped(scope.samples.size)} of ${grouped(head.samples)} samples, chosen evenly from ` +
          "those tested, with room kept for errors. The classes count every sample, and every open error is listed. " +
          "Choose a location to see all of its samples.",
    );
    fill("findings", findingList(scope.findings, { key, first: 3, empty: "No error or warning is open here." }));
    list();
    await drawPlasticity(scope, followBrush);
    await drawGradings(scope, null);
    await drawDepths(scope);
    await drawClasses(scope, project, followClass);
    await drawPermeability(scope);
    await drawStresses(scope);
  }
  await show();
});
