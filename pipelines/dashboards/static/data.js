// Loads data files. Each is a script that calls receive(), because a page opened from a file may not fetch.
"use strict";

const asked = new URLSearchParams(location.search);
const loading = new Map();
const waiting = new Map();

/** A reason, fit for the reader, why a page has nothing to show. */
class NothingToShow extends Error {}

function rowsOf(columns) {
  const names = Object.keys(columns);
  return columns[names[0]].map((_, at) => {
    const row = {};
    for (const name of names) row[name] = columns[name][at];
    return row;
  });
}

function receive(file, tables) {
  const rows = Object.fromEntries(Object.entries(tables).map(([name, columns]) => [name, rowsOf(columns)]));
  // A file leaves out its empty tables.
  waiting.get(file)((name) => rows[name] ?? []);
}

/** Resolves to a function that gives a table's rows by its name. */
function load(file) {
  if (!loading.has(file)) {
    const loaded = new Promise((resolve, reject) => {
      waiting.set(file, resolve);
      const script = document.createElement("script");
      script.src = `${document.body.dataset.folder}/${file}`;
      // Once receive() has resolved the promise, this does nothing.
      script.onload = script.onerror = () =>
        reject(new NothingToShow("This is not in the latest results. Reload the page, or start from the overview."));
      document.head.append(script);
    });
    loading.set(file, loaded);
  }
  return loading.get(file);
}

async function loadProject(key) {
  if (!/^[0-9a-f]{16}$/.test(key)) throw new NothingToShow("This address names no project. Choose one under Projects.");
  return load(`project-${key}.js`);
}

function groupBy(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) {
    const key = keyOf(row);
    if (groups.has(key)) groups.get(key).push(row);
    else groups.set(key, [row]);
  }
  return groups;
}

/** Gives a file's samples by their `n`, each with its class, its summary and the counts of its open findings. */
function samplesIn(table, key) {
  const samples = new Map(table("samples").map((row) => [row.n, { ...row, errors: 0, warnings: 0 }]));
  for (const row of table("sample_summary")) Object.assign(samples.get(row.n), row);
  for (const row of table("classification")) samples.get(row.n).symbol = row.uscs_symbol;
  for (const finding of table("findings")) {
    const sample = samples.get(finding.n);
    if (sample && finding.status === "open" && finding.severity !== "info") sample[`${finding.severity}s`] += 1;
  }
  for (const sample of samples.values()) sample.href = address("sample", { p: key, s: sample.sample_id });
  return samples;
}

/** Chooses about `most` rows. Golden-ratio steps do not fall in with a repeating test schedule. */
const evenly = (rows, most) => rows.filter((_, at) => (at * 0.6180339887) % 1 < most / rows.length);

/** Chooses about `most` rows. The urgent ones may take two thirds of the room, and come last, to be drawn on top. */
function thinned(rows, most, isUrgent) {
  const others = rows.filter((row) => !isUrgent(row));
  const urgent = evenly(rows.filter(isUrgent), Math.max((2 * most) / 3, most - others.length));
  return [...evenly(others, most - urgent.length), ...urgent];
}

function extent(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

const known = (value) => value !== null && value !== undefined;

function address(page, parameters) {
  return `${page}.html?${new URLSearchParams(Object.entries(parameters).filter(([, value]) => known(value)))}`;
}
