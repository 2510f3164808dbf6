// Turns grading and Proctor tests into the rows that their charts draw.
"use strict";

function gradingRows(curve, shared) {
  const points = curve.size_mm.map((size, at) => ({ size, passing: curve.passing_pct[at] }));
  return points
    .filter((point) => point.size > 0 && known(point.passing))
    .map((point) => ({ ...point, ...shared(point) }));
}

const proctorKey = (row) => JSON.stringify([row.n, row.test_no, row.effort ?? null]);

function zeroAirVoids(gravity, [driest, wettest]) {
  return Array.from({ length: 41 }, (_, step) => {
    const water = driest + ((wettest - driest) * step) / 40;
    return { gravity, water, density: gravity / (1 + (water * gravity) / 100) };
  });
}

const testsIn = (rows) => [...new Set(rows.map((row) => row.test))];

/** `describe` gives a test's `test` (its name in the legend), `href` and `name`. */
function drawProctors(place, chart, tests, points, describe, options) {
  const pointsOf = groupBy(points, proctorKey);
  const rows = tests.flatMap((test, curve) => {
    const { name, ...shared } = describe(test);
    const row = (water, density, columns, source) => ({
      ...shared,
      curve,
      water,
      density,
      tip: () => ({ Test: name, ...quantities(source, columns) }),
    });
    const measured = (pointsOf.get(proctorKey(test)) ?? []).map((point) => ({
      ...row(point.water_content_pct, point.dry_density_g_cm3, ["water_content_pct", "dry_density_g_cm3"], point),
      onCurve: true,
    }));
    const columns = ["effort", "max_dry_density_g_cm3", "optimum_water_content_pct", "specific_gravity"];
    const peak = row(test.optimum_water_content_pct, test.max_dry_density_g_cm3, columns, test);
    const all = [...measured, { ...peak, peak: true, onCurve: test.method === "curve" }];
    return all.filter(({ water, density }) => known(water) && known(density));
  });
  const [driest, wettest] = extent(rows.map((row) => row.water));
  const [loosest, densest] = extent(rows.map((row) => row.density));
  const waterRange = [Math.max(0, Math.floor(driest - 1)), Math.ceil(wettest + 3)];
  const densityRange = [loosest - 0.04, densest + 0.07];
  // The highest line bounds every curve.
  const gravity = extent(tests.map((test) => test.specific_gravity).filter(known))[1];
  const saturated = gravity > 0 ? zeroAirVoids(gravity, waterRange) : [];
  const caption = gravity > 0 ? [{ label: `- - Zero air voids, Gs ${gravity.toFixed(2)}` }] : [];
  const params = { waterRange, densityRange, tests: testsIn(rows) };
  return drawChart(place, chart, { rows, saturated, caption }, { ...options, legendEntryWidth: 135, params });
}
