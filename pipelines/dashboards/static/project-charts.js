// The project page's charts. Each draws the samples in a scope.
"use strict";

const MOST_CURVES = 100;
const MOST_POINTS = 400;
const AGAINST_DEPTH = ["water_content_pct", "plasticity_index_pct", "fines_pct", "dry_density_g_cm3"];
const SOILS = { G: "Gravel", S: "Sand", M: "Silt", C: "Clay", O: "Organic", P: "Organic" };
const LOCATION_SIGNS = ["●", "■", "▲", "◆", "▼", "✚", "▶", "◀"];

const soilOf = (symbol) => SOILS[symbol?.[0]] ?? "No class";
const hasError = (row) => row.error;

/** What every chart's row takes from its sample. */
function marked(sample, tip) {
  return {
    n: sample.n,
    href: sample.href,
    soil: soilOf(sample.symbol),
    error: sample.errors > 0,
    tip: () => ({
      Sample: sampleLabel(sample),
      ...quantities({ ...sample, uscs_symbol: sample.symbol }, ["depth_m", "uscs_symbol"]),
      ...tip(),
      ...(sample.errors && { "Open errors": grouped(sample.errors) }),
    }),
  };
}

function drawPlasticity(scope, onView) {
  const columns = ["liquid_limit_pct", "plastic_limit_pct", "plasticity_index_pct"];
  const tests = scope.rows("atterberg").filter((test) => known(test.liquid_limit_pct) && test.plasticity_index_pct > 0);
  const all = tests.map((test) => ({
    ...marked(scope.samples.get(test.n), () => quantities(test, columns)),
    ll: test.liquid_limit_pct,
    pi: test.plasticity_index_pct,
  }));
  const rows = thinned(all, 2 * MOST_POINTS, hasError);
  const upTo = (name, least) => Math.max(least, 10 * Math.ceil(0.102 * extent(rows.map((row) => row[name]))[1]));
  const params = { llMax: upTo("ll", 100), piMax: upTo("pi", 60) };
  const empty = "No sample here has both a liquid and a plastic limit.";
  fill(
    "plasticity-hint",
    rows.length > 0 && [
      "Drag to select samples in every chart. A red ring marks an open error.",
      share(rows, all, "tests"),
    ],
  );
  return drawChart(
    byId("plasticity"),
    "plasticity",
    { rows },
    { params, empty, legendEntryWidth: 75, onView: (view) => onView(view, all) },
  );
}

const share = (shown, all, nouns) =>
  shown.length < all.length && ` Showing ${grouped(shown.length)} of ${grouped(all.length)} ${nouns}.`;

function drawGradings(scope, picked) {
  const all = scope.rows("gradation_points").filter((curve) => !picked || picked[curve.n]);
  const inError = new Set(scope.findings.filter((one) => one.severity === "error").map((one) => one.n));
  const curves = thinned(all, MOST_CURVES, (curve) => inError.has(curve.n));
  const rows = curves.flatMap((curve, at) => {
    const sample = scope.samples.get(curve.n);
    const shared = { ...marked(sample, () => quantities(sample, ["fines_pct"])), curve: at };
    return gradingRows(curve, () => shared);
  });
  fill(
    "gradings-hint",
    rows.length > 0 && ["ASTM fractions. A dashed red curve marks an open error.", share(curves, all, "curves")],
  );
  const empty = `No ${picked ? "selected sample" : "sample here"} has a grading curve.`;
  return drawChart(byId("gradings"), "gradings", { rows }, { empty, legendEntryWidth: 75 });
}

async function drawDepths(scope) {
  const has = (sample, name) => known(sample.depth_m) && known(sample[name]);
  const samples = [...scope.samples.values()].filter((sample) => AGAINST_DEPTH.some((name) => has(sample, name)));
  const byLocation = [...groupBy(samples, (sample) => sample.location ?? null)].sort(
    ([, one], [, other]) => other.length - one.length,
  );
  const { category: colors, symbol: shapes } = CHARTS.plasticity.config.range;
  const named = byLocation
    .slice(0, byLocation.length > colors.length ? colors.length - 1 : colors.length)
    .map(([name]) => name);
  named.sort(inLabelOrder);
  const styleOf = (sample) =>
    named.includes(sample.location ?? null) ? named.indexOf(sample.location ?? null) : colors.length - 1;
  const entries = named.map((name) => name ?? "No location");
  if (named.length < byLocation.length) entries.push(`${grouped(byLocation.length - named.length)} other locations`);
  const sign = (at) => Object.assign(element("span", `${LOCATION_SIGNS[at]} `), { style: `color: ${colors[at]}` });

  const drawn = AGAINST_DEPTH.filter((name) => samples.some((sample) => has(sample, name)));
  const places = drawn.map(() => element("div"));
  const shown = thinned(samples, MOST_POINTS, (sample) => sample.errors);
  fill(
    "locations",
    entries.map((name, at) => element("span", sign(at), label(name))),
    share(shown, samples, "samples"),
  );
  fill("depths", drawn.length ? places : sentence("No sample here has both a depth and an index property."));
  const params = { deepest: Math.max(1, extent(samples.map((sample) => sample.depth_m))[1] * 1.03) };
  for (const [at, name] of drawn.entries()) {
    const rows = shown
      .filter((sample) => has(sample, name))
      .sort((one, other) => styleOf(other) - styleOf(one))
      .map((sample) => ({
        ...marked(sample, () => quantities(sample, [name])),
        depth: sample.depth_m,
        value: sample[name],
        color: colors[styleOf(sample)],
        shape: shapes[styleOf(sample)],
      }));
    await drawChart(places[at], name, { rows }, { params, empty: "Choose a location to see this." });
  }
}

function drawClasses(scope, project, onView) {
  const counts = scope.partial
    ? project("classes").map((row) => [row.uscs_symbol, row.samples])
    : [...groupBy(scope.samples.values(), (sample) => sample.symbol)].map(([symbol, group]) => [symbol, group.length]);
  const rows = counts
    .filter(([symbol]) => symbol)
    .map(([symbol, samples]) => ({
      symbol,
      samples,
      soil: soilOf(symbol),
      tip: () => ({ [symbol]: counted(samples, "sample") }),
    }))
    .sort((one, other) => other.samples - one.samples);
  byId("classes-hint").hidden = !rows.length;
  const empty = "No sample here has the grading and limits that a class needs.";
  return drawChart(byId("classes"), "classes", { rows }, { empty, onView });
}

function drawPermeability(scope) {
  const tests = scope.rows("permeability").filter((test) => (test.k20_m_s ?? test.k_m_s) > 0);
  const rows = tests.map((test) => {
    const sample = scope.samples.get(test.n);
    const tip = () => quantities(test, ["method", "k_m_s", "k20_m_s", "permeability_class"]);
    return { ...marked(sample, tip), k: test.k20_m_s ?? test.k_m_s, symbol: sample.symbol ?? "No class" };
  });
  byId("permeability-hint").hidden = !rows.length;
  return drawChart(byId("permeability"), "permeability", { rows }, { empty: "There is no permeability test here." });
}

function drawStresses(scope) {
  const stresses = { Total: "total_stress_kpa", "Pore water": "pore_pressure_kpa", Effective: "effective_stress_kpa" };
  const profiles = [...groupBy(scope.rows("stress_profile"), (row) => scope.samples.get(row.n).location)];
  const [place, profile = []] = profiles.sort(([, one], [, other]) => other.length - one.length)[0] ?? [];
  const rows = profile.flatMap((row) => {
    const sample = scope.samples.get(row.n);
    const shared = { ...marked(sample, () => quantities(row, Object.values(stresses))), depth: sample.depth_m };
    return Object.entries(stresses).map(([stress, name]) => ({ ...shared, stress, value: row[name] }));
  });
  const where = rows.length > 0 && [
    label(place ?? "No location"),
    `, water table at ${quantityText("water_table_m", profile[0].water_table_m)}.`,
  ];
  fill(
    "stresses-hint",
    where,
    profiles.length > 1 && " Each location has its own.",
    rows.length > 0 && scope.partial && " Some depths are left out.",
  );
  const params = { deepest: Math.max(1, extent(rows.map((row) => row.depth))[1]) };
  const empty = "A stress profile needs unit weights and a water table at one location.";
  return drawChart(byId("stresses"), "stresses", { rows }, { params, empty, legendEntryWidth: 75 });
}
