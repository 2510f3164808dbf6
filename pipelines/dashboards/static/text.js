// Numbers, dates and labels as the pages write them.
"use strict";

const grouped = new Intl.NumberFormat("en").format;
const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const spelled = (name) => capitalised(name.replaceAll("_", " "));
const ruleTitle = (rule) => RULE_TITLES[rule] ?? spelled(rule);
const superscript = (power) => [...String(power)].map((sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign] ?? "⁻").join("");
const inLabelOrder = new Intl.Collator("en", { numeric: true }).compare;

/** Keeps a right-to-left label from reordering the text around it, where there can be no <bdi>. */
const isolated = (label) => `\u2068${label}\u2069`;

const sampleLabel = (row) => [row.location, row.sample].filter(known).map(isolated).join(" · ");

function shortDate(day) {
  const date = new Date(day);
  const year = date.getUTCFullYear() === new Date().getUTCFullYear() ? undefined : "numeric";
  return date.toLocaleDateString("en-GB", { day: "numeric", month: "short", year, timeZone: "UTC" });
}

function localTime(moment) {
  const parts = {
    weekday: "short",
    day: "numeric",
    month: "short",
    year: "numeric",
    hour: "2-digit",
    minute: "2-digit",
  };
  return new Date(moment).toLocaleString("en-GB", parts);
}

function numberText(value, decimals) {
  // Half goes up, as on a report; the nudge keeps a value such as 94.95 from being stored just under it.
  const nudged = value * (1 + 1e-9);
  if (known(decimals))
    return nudged
      .toFixed(decimals)
      .replace(/^-(?=[0.]*$)/, "")
      .replace("-", "−");
  if (value === 0 || Math.abs(value) >= 1000) return grouped(Math.round(value));
  if (Math.abs(value) >= 0.001) return nudged.toPrecision(3).replace("-", "−");
  const [digits, power] = nudged.toExponential(2).split("e");
  return `${digits} × 10${superscript(power)}`;
}

/** Writes a column's value, without its unit. */
function valueText(name, value) {
  if (!known(value)) return "–";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") return numberText(value, FIELDS[name].decimals);
  return name === "method" ? value.replaceAll("_", " ") : value;
}

function quantityText(name, value) {
  const unit = known(value) ? FIELDS[name].unit : "";
  return unit ? `${valueText(name, value)}\u00a0${unit}` : valueText(name, value);
}

const fieldTitle = (name) => (FIELDS[name].unit ? `${FIELDS[name].label} (${FIELDS[name].unit})` : FIELDS[name].label);

/** Gives the labels and values of those of a row's columns that are filled. */
function quantities(row, names) {
  const filled = names.filter((name) => known(row[name]));
  return Object.fromEntries(filled.map((name) => [FIELDS[name].label, quantityText(name, row[name])]));
}
