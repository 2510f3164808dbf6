"use strict";

const AXIS_ROOM = 56;
const TALLEST_NET = 460;
const DETAILS = [
  ...["head_loss_m", "shape_factor", "critical_gradient", "exit_x_m", "exit_depth_m", "heave_safety_factor"],
  ...["uplift_x_m", "flow_error_pct", "flow_balance_pct"],
];

/** The soil under each stretch of ground or floor, the water above the ground, and a block for what holds it back. */
function areasOf(lines) {
  const ofKind = (...kinds) => lines.filter((line) => kinds.includes(line.kind));
  const area = (kind, line, z, z2) => ({ kind, x: Math.min(...line.x_m), x2: Math.max(...line.x_m), z, z2 });
  const [base] = ofKind("base");
  const soil = ofKind("ground", "floor").map((line) => area("soil", line, base.level, line.level));
  const water = ofKind("water").map((line) => area("water", line, base.level, line.level));
  const structure = ofKind("floor").map((line) => area("structure", line, line.level, water[0].z2));
  return [...soil, ...water, ...structure];
}

/** The net is crowded at the structure and empty far from it, so the view keeps to where its lines are. */
function viewOf(lines, points, room) {
  const along = (kinds) => extent(lines.filter((line) => kinds.includes(line.kind)).flatMap((line) => line.x_m));
  const [bottom, top] = extent(lines.flatMap((line) => line.z_m));
  const [left, right] = extent([
    ...along(["equipotential", "flow", "pile", "floor"]),
    ...points.map((point) => point.x_m),
  ]);
  const [start, end] = along(["base"]);
  const filling = (((top - bottom) * room) / TALLEST_NET - (right - left)) / 2;
  const margin = Math.max(0.2 * (top - bottom), filling + 0.05 * (right - left));
  return {
    xRange: [Math.max(start, left - margin), Math.min(end, right + margin)],
    zRange: [bottom, top + 0.04 * (top - bottom)],
  };
}

function drawFlowNet(section, lines, points) {
  const tips = {
    equipotential: (line) => ({ "Total head": quantityText("total_head_m", line.level) }),
    flow: (line) => ({ "Flow line": quantityText("flow_m3_s_m", line.level) }),
  };
  const rows = lines.flatMap((line) => {
    const tip = () => tips[line.kind]?.(line) ?? { Line: line.kind };
    return line.x_m.map((x, vertex) => ({ kind: line.kind, line: line.line, vertex, x, z: line.z_m[vertex], tip }));
  });
  const named = points.map((point) => ({
    x: point.x_m,
    z: point.z_m,
    label: isolated(point.point),
    tip: () => quantities(point, ["point", "total_head_m", "pore_pressure_kpa"]),
  }));
  const params = viewOf(lines, points, byId("flow-net").clientWidth);
  const shape = (params.zRange[1] - params.zRange[0]) / (params.xRange[1] - params.xRange[0]);
  const size = (room) => {
    const width = Math.min(room - AXIS_ROOM, TALLEST_NET / shape);
    return { width, height: width * shape };
  };
  const drop = quantityText("head_loss_m", section.head_loss_m / section.drops);
  fill(
    "flow-net-hint",
    `To true scale. Solid lines bound ${numberText(section.channels, 1)} flow channels; ` +
      `dashed equipotentials make ${section.drops} drops of ${drop} each.`,
  );
  return drawChart(byId("flow-net"), "flow_net", { rows, areas: areasOf(lines), points: named }, { params, size });
}

function drawUplift(section, uplift) {
  const tip = () => quantities(section, ["uplift_kn_m", "uplift_x_m"]);
  const rows = uplift.map(({ vertex, x_m, pressure_kpa }) => ({ vertex, x: x_m, pressure: pressure_kpa, tip }));
  const label = `Resultant ${quantityText("uplift_kn_m", section.uplift_kn_m)}`;
  const resultant = known(section.uplift_x_m) ? [{ x: section.uplift_x_m, label }] : [];
  const params = { xRange: extent(rows.map((row) => row.x)) };
  return drawChart(byId("uplift"), "uplift", { rows, resultant }, { params, empty: "This section has no floor." });
}

function showFigures(section, findings) {
  const atRisk = findings.some((finding) => finding.rule === "piping_risk");
  const tile = (title, name, remark, style = "div.tile") =>
    element(style, element("span", title), element("b", valueText(name, section[name])), element("span", remark));
  fill(
    "figures",
    tile(
      "Safety against piping",
      "piping_safety_factor",
      atRisk ? "too low" : "critical over exit gradient",
      atRisk ? "div.tile.error" : undefined,
    ),
    tile(
      "Exit gradient",
      "exit_gradient",
      section.exit_unbounded ? "averaged: no cutoff at the toe" : "greatest upward",
    ),
    tile("Flow", "flow_m3_s_m", "m³/s per m"),
    tile("Uplift", "uplift_kn_m", known(section.uplift_kn_m) ? "kN/m" : "no floor"),
  );
}

working(async () => {
  const data = await load("seepage.js");
  const sections = data("sections");
  if (!sections.length)
    throw new NothingToShow("There is no seepage section. Describe one in a .seepage.toml file in the inbox.");
  fill("summary", `${counted(sections.length, "section")}, the least safe against piping first`);
  const wanted = sections.findIndex((one) => one.key === asked.get("p") && one.section === asked.get("section"));
  const choices = sections.map((one, at) => [String(at), `${isolated(one.section)} · ${isolated(one.project)}`]);
  const chosen = chooser("section", choices, String(wanted), show);

  async function show() {
    const section = sections[chosen.value];
    const own = (name) =>
      data(name).filter((row) => row.key === section.key && (row.section ?? row.sample) === section.section);
    const findings = own("findings");
    const columns = [
      ["Point", (point) => label(point.point)],
      fieldColumn("x_m", "number", "Distance (m)"),
      fieldColumn("z_m", "number", "Elevation (m)"),
      fieldColumn("total_head_m"),
      fieldColumn("pore_pressure_kpa"),
    ];
    showFigures(section, findings);
    byId("findings").hidden = !findings.length;
    fill("findings", findingList(findings, { linked: false }));
    fill("points", table(own("points"), columns, { empty: "This section names no points." }));
    fill("details-hint", sourceLink(section));
    fill(
      "details",
      facts(quantities({ ...section, exit_depth_m: section.exit_depth_m || null }, DETAILS), "dl.facts.spread"),
      known(section.note) && element("p.note", prose(section.note)),
    );
    await drawFlowNet(section, own("lines"), own("points"));
    await drawUplift(section, own("uplift"));
  }
  await show();
});
