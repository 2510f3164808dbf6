"use strict";

async function showRejected(place, file, pageRows, page) {
  const rows = (await load(`rejected-${file.file_id}-${page}.js`))("rows");
  const where = (row) => [known(row.source_sheet) && [label(row.source_sheet), ", "], row.source_line];
  const what = (row) => [prose(row.reason), element("span.meta", element("code", label(row.raw)))];
  const pages = Math.ceil(file.rows_rejected / pageRows);
  const turn = (text, to) =>
    to >= 0 && to < pages && button(text, () => working(() => showRejected(place, file, pageRows, to)));
  const span = `Rows ${grouped(page * pageRows + 1)} to ${grouped(page * pageRows + rows.length)} of ${grouped(file.rows_rejected)}`;
  const parts = [
    element("h3", "Rejected rows"),
    table(
      rows,
      [
        ["Line", where, "date"],
        ["Reason, and the row as it was written", what],
      ],
      { first: 20 },
    ),
    pages > 1 && element("p.more", turn("Earlier rows", page - 1), element("span", span), turn("Later rows", page + 1)),
  ];
  place.replaceChildren(...present(parts));
}

async function showFile(file, pageRows) {
  const rejected = element("div");
  const counts = ["read", "loaded", "rejected", "skipped"].map(
    (fate) => `${grouped(file[`rows_${fate}`] ?? 0)} ${fate}`,
  );
  byId("file").hidden = false;
  fill(
    "file",
    element("h2", filePath(file.source_file), " ", tag(file.status)),
    element("p.hint", dotted(file.format, `arrived ${file.received_on}`, `rows: ${counts.join(", ")}`)),
    known(file.reason) && file.status !== "partial" && element("p.reason", prose(file.reason)),
    file.recognised ? [element("h3", "What was read"), element("p.recognised", label(file.recognised))] : null,
    rejected,
  );
  if (file.status === "partial") await showRejected(rejected, file, pageRows, 0);
}

working(async () => {
  const data = await load("intake.js");
  const files = data("files");
  const [totals] = data("totals");
  if (!files.length) throw new NothingToShow("No files have arrived yet. Put the lab's exports in the inbox folder.");
  fill(
    "summary",
    dotted(
      `${counted(totals.files, "file")}, ${grouped(totals.refused)} refused`,
      `${counted(totals.rows_loaded, "row")} loaded, ${grouped(totals.rows_rejected)} rejected`,
      totals.files > files.length && `the latest ${grouped(files.length)} files are listed`,
    ),
  );
  const statuses = [...groupBy(files, (file) => file.status)].map(([name, own]) => [
    name,
    `${capitalised(name)} (${grouped(own.length)})`,
  ]);
  const status = chooser("status", [["", "Any status"], ...statuses], asked.get("status"), show);
  const matches = searchBox(show);
  const name = (file) => [
    link(address("intake", { file: file.source_file, id: file.file_id }), filePath(file.source_file)),
    element("span.meta.clamped", prose(file.reason ?? file.recognised?.replaceAll("\n", "; "))),
  ];
  const columns = [
    ["File", name],
    ["Status", (file) => tag(file.status)],
    countColumn("Loaded", "rows_loaded", "number.wide"),
    countColumn("Rejected", "rows_rejected", "number.wide"),
    countColumn("Skipped", "rows_skipped", "number.wide"),
    ["Arrived", (file) => file.received_on, "number.wide"],
  ];

  function show() {
    const shown = files.filter(
      (file) => (!status.value || file.status === status.value) && matches(file.source_file, file.reason),
    );
    fill("files", table(shown, columns, { first: 30, empty: "No file matches." }));
  }
  show();

  const versions = files.filter((file) => file.source_file === asked.get("file"));
  versions.sort((one, other) => other.file_id - one.file_id);
  const file = versions.find((one) => String(one.file_id) === asked.get("id")) ?? versions[0];
  if (file) await showFile(file, totals.page_rows);
});
