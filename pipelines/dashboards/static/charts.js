// Draws a chart from its shared specification. A row's `tip` is its tooltip, and its `href` opens on a click.
"use strict";

const drawnCharts = new Map();

const tooltip = Object.assign(element("div.tooltip"), { hidden: true, role: "tooltip" });
document.body.append(tooltip);

/** `tip` is a function, so that only the tooltips that are seen get written. */
function showTip(_handler, event, item, wanted) {
  tooltip.hidden = !wanted || !item?.datum?.tip;
  if (tooltip.hidden) return;
  tooltip.replaceChildren(facts(item.datum.tip()));
  const within = (at, size, room) => `${Math.max(4, at + 14 + size < room ? at + 14 : at - 14 - size)}px`;
  tooltip.style.left = within(event.clientX, tooltip.offsetWidth, document.documentElement.clientWidth);
  tooltip.style.top = within(event.clientY, tooltip.offsetHeight, innerHeight);
}

function hidingLegends(part) {
  for (const channel of ["color", "shape"]) if (part.encoding?.[channel]) part.encoding[channel].legend = null;
  part.layer?.forEach(hidingLegends);
}

/** Vega-Lite warns of a fitted width beside a height in steps, so the steps are counted here. */
function byRows(spec, rows) {
  const { field } = spec.layer.at(-1).encoding.y;
  spec.height = spec.height.step * new Set(rows.map((row) => row[field])).size;
}

/** The rows go in after compiling, which would copy them all. */
function withRows(compiled, datasets) {
  for (const source of compiled.data) {
    if (source.name in datasets) source.values = datasets[source.name].map((row) => ({ ...row }));
  }
  return compiled;
}

/**
 * `datasets.rows` decides whether there is anything to draw; if not, the `empty` sentence stands in.
 * `size` gives the plot's own width and height from the room there is. `onView` is called at each drawing.
 */
async function drawChart(place, name, datasets, options = {}) {
  const { empty, params = {}, legend = true, legendEntryWidth = 95, yTitle, size, onView } = options;
  drawnCharts.get(place)?.view.finalize();
  drawnCharts.delete(place);
  if (!datasets.rows.length) return place.replaceChildren(sentence(empty));

  // Lets the browser show what is ready, and answer the reader, between charts.
  await new Promise((resume) => setTimeout(resume));
  const spec = structuredClone(CHARTS[name]);
  const room = place.clientWidth;
  Object.assign(spec, size ? size(room) : { width: room, autosize: { type: "fit-x", contains: "padding" } });
  for (const param of spec.params ?? []) if (param.name in params) param.value = params[param.name];
  spec.config.legend.columns = Math.max(2, Math.floor((room - 50) / legendEntryWidth));
  if (spec.height?.step) byRows(spec, datasets.rows);
  if (yTitle) for (const layer of spec.layer) layer.encoding.y.title = yTitle;
  if (!legend) hidingLegends(spec);
  const canvas = element("div.chart");
  // Holding the height keeps the page from jumping while a chart is redrawn.
  place.style.minHeight = `${place.offsetHeight}px`;
  place.replaceChildren(canvas);
  const { view } = await vegaEmbed(canvas, spec, {
    renderer: "svg",
    actions: false,
    // Errors only: an empty layer, such as the rings when no sample has an error, draws a warning.
    logLevel: 1,
    tooltip: showTip,
    expressionFunctions: { superscript, shortDate },
    patch: (compiled) => withRows(compiled, datasets),
  });
  view.addEventListener("click", (_, item) => item?.datum?.href && location.assign(item.datum.href));
  place.style.minHeight = "";
  onView?.(view);
  drawnCharts.set(place, { view, room, again: () => drawChart(place, name, datasets, options) });
}

let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(() => working(redrawResized), 200);
});

async function redrawResized() {
  for (const [place, chart] of [...drawnCharts]) {
    if (!place.isConnected) drawnCharts.delete(place);
    else if (place.clientWidth !== chart.room) await chart.again();
  }
}
