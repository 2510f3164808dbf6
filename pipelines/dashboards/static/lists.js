// Tables and lists of findings, which show their first rows and the rest on request.
"use strict";

function inSteps(list, rows, first, draw) {
  const more = element("p.more");
  const showUpTo = (count) => {
    list.append(...rows.slice(list.children.length, count).map(draw));
    more.hidden = count >= rows.length;
    more.replaceChildren(
      element("span", `Showing ${grouped(count)} of ${grouped(rows.length)}`),
      button("Show more", () => showUpTo(count + Math.max(100, Math.min(count, 2000)))),
    );
  };
  showUpTo(first);
  return more;
}

/** A column is [heading, cell of a row, classes]. One of class "wide" is left out on a phone. */
function table(rows, columns, { first = 25, empty }) {
  if (!rows.length) return sentence(empty);
  const cell = (name, classes, content) => element(classes ? `${name}.${classes}` : name, content);
  const head = element(
    "thead",
    element(
      "tr",
      columns.map(([heading, , classes]) => cell("th", classes, heading)),
    ),
  );
  const body = element("tbody");
  const draw = (row) =>
    element(
      "tr",
      columns.map(([, content, classes]) => cell("td", classes, content(row))),
    );
  return [element("div.scroll", element("table", head, body)), inSteps(body, rows, first, draw)];
}

const countColumn = (heading, name, classes = "number") => [heading, (row) => grouped(row[name] ?? 0), classes];

function fieldColumn(name, classes = "number", heading = fieldTitle(name)) {
  return [heading, (row) => valueText(name, row[name]), classes];
}

function subjectLink(finding, key) {
  if (known(finding.sample_id)) return link(address("sample", { p: key, s: finding.sample_id }), sampleLabel(finding));
  const isSection = finding.kind === "seepage_section";
  return isSection && link(address("seepage", { p: key, section: finding.sample }), label(finding.sample));
}

/** `key` is the project's, where the page shows only one; `linked` is false on the subject's own page. */
function findingList(findings, { key, first = 25, linked = true, empty }) {
  if (!findings.length) return sentence(empty);
  const draw = (finding) =>
    element(
      "li",
      tag(finding.status === "open" ? finding.severity : finding.status),
      element(
        "div",
        element(
          "p.what",
          element("b", ruleTitle(finding.rule)),
          " ",
          linked && subjectLink(finding, key ?? finding.key),
        ),
        element("p", prose(finding.message)),
        known(finding.waiver_reason) && element("p", "Waived: ", label(finding.waiver_reason)),
        element(
          "p.meta",
          known(finding.project) && [link(address("project", { p: finding.key }), label(finding.project)), " "],
          [sourceLink(finding), " "],
          [element("span.since", `since ${shortDate(finding.first_seen)}`), " "],
          element("code", finding.finding_id),
        ),
      ),
    );
  const list = element("ol.findings");
  return [list, inSteps(list, findings, first, draw)];
}
