"use strict";

working(async () => {
  const projects = (await load("projects.js"))("projects");
  const matches = searchBox(show);
  const name = (row) => [
    link(address("project", { p: row.key }), label(row.project)),
    known(row.title) && element("span.meta", label(row.title)),
  ];
  const columns = [
    ["Project", name],
    countColumn("Errors", "errors"),
    countColumn("Warnings", "warnings"),
    countColumn("Samples", "samples"),
    countColumn("Tests", "tests", "number.wide"),
    countColumn("Locations", "locations", "number.wide"),
    ["Last test", (row) => row.last_tested_on ?? "–", "number.wide"],
  ];

  function show() {
    const shown = projects.filter((row) => matches(row.project, row.title));
    const empty = projects.length ? "No project matches." : "There are no projects yet.";
    fill("summary", `${counted(shown.length, "project")}, those with the most open errors first`);
    fill("projects", table(shown, columns, { first: 50, empty }));
  }
  show();
});
