"use strict";

working(async () => {
  const data = await load("findings.js");
  const findings = data("findings");
  const [{ open }] = data("totals");
  const severities = [
    ["", "Errors and warnings"],
    ["error", "Errors"],
    ["warning", "Warnings"],
    ["info", "Information"],
  ];
  const rules = [...new Set(findings.map((finding) => finding.rule))].map((rule) => [rule, ruleTitle(rule)]);
  rules.sort((one, other) => inLabelOrder(one[1], other[1]));
  const severity = chooser("severity", severities, asked.get("severity"), show);
  const rule = chooser("rule", [["", "Every rule"], ...rules], asked.get("rule"), show);
  const matches = searchBox(show);
  const cut = `Only the most urgent ${grouped(findings.length)} of ${grouped(open)} are here; a project's page has all its errors`;

  function show() {
    const shown = findings.filter(
      (one) =>
        (severity.value ? one.severity === severity.value : one.severity !== "info" || rule.value) &&
        (!rule.value || one.rule === rule.value) &&
        matches(one.project, one.location, one.sample, one.source_file, one.finding_id, one.message),
    );
    fill(
      "summary",
      dotted(`${counted(shown.length, "finding")}, errors and the newest first`, open > findings.length && cut),
    );
    fill(
      "findings",
      findingList(shown, { first: 50, empty: open ? "No open finding matches." : "No finding is open." }),
    );
  }
  show();
});
