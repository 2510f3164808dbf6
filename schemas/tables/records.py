"""Tables that say what was read, what was doubtful and what was replaced."""

from schemas.declarations import IDENTITY, Column, Table, boolean, integer, text
from schemas.kinds import KINDS
from schemas.tables.common import FILE_ID, PROJECT, SAMPLE, SOURCE, TEST

_KIND = text("kind", "Kind of record, as in the `readings` schema")
_TEST_NO = IDENTITY[4]
_SHA256 = text("sha256", "Hash of the file's content, which names its copy in `archive/objects/`")
_RUN = integer("run_id", "Run in which the file arrived")


def _moment(name: str, description: str) -> Column:
    return Column(name, f"{description}, in UTC", "timestamp")


TESTS = Table("tests", "A current test of any kind", (*TEST, _KIND, integer("readings", "Number of its input rows")))

FINDINGS = Table(
    "findings",
    "A QA finding, open or past",
    (
        text("finding_id", "Key of the finding; the same in every run and rebuild"),
        text("rule", "Rule that raised it"),
        text("severity", "`error`, `warning` or `info`"),
        text("status", "`open`, `waived` or `resolved`"),
        text("message", "The value, the limit and what to look at"),
        *SAMPLE,
        _KIND,
        _TEST_NO,
        *SOURCE,
        *TESTS.pick("tested_on technician instrument"),
        _moment("first_seen", "Start of the run that first raised it"),
        _moment("resolved_at", "Start of the run that no longer raised it"),
        _moment("waived_at", "When it was waived"),
        text("waiver_reason", "Why it was accepted"),
    ),
)

REJECTED_ROWS = Table(
    "rejected_rows",
    "An input row kept out of the results, in a file whose status is `partial`",
    (
        *SOURCE,
        FILE_ID,
        text("reason", "What is wrong with the row"),
        text("raw", "The row as it was written"),
    ),
)

FILES = Table(
    "files",
    "A version of a file that was in the inbox",
    (
        SOURCE[0],
        _SHA256,
        text("status", "`loaded`, `partial`, `refused`, `superseded`, `withdrawn` or `duplicate`"),
        text("reason", "Why the status is not `loaded`"),
        integer("rows_read", "Records in the file, not counting headers and blank lines"),
        integer("rows_loaded", "Records that were accepted"),
        integer("rows_rejected", "Records that could not be true or could not be read"),
        integer("rows_skipped", "Records with nothing to read: totals, notes, filler, other AGS groups"),
        integer("file_id", "Key of this version; null for a file that could not be archived"),
        boolean("latest", "No later version has arrived at this path"),
        text("format", "Format that it was read as"),
        text("recognised", "The tables and kinds found in it, one to a line"),
        integer("size_bytes", "Size of the file in bytes"),
        _moment("modified_at", "When the file was last saved"),
        _moment("received_at", "Start of the run in which it arrived"),
        _RUN,
    ),
)

HISTORY = Table(
    "history",
    "A version of a test that a later file replaced, or whose file was withdrawn",
    (
        *TEST,
        _KIND,
        text("change", "`replaced` or `withdrawn`"),
        text("replaced_by_file", "Path of the file that replaced it"),
        integer("replaced_by_file_id", "Version of that file"),
        _moment("changed_at", "When the replacing file arrived, or the withdrawal was made"),
        Column("result", "The results that this version's own readings give, by column name", "json"),
        Column("readings", "This version's input rows", "json"),
    ),
)

RUNS = Table(
    "runs",
    "A run of the nightly job",
    (
        integer("run_id", "Number of the run"),
        text("trigger", "Command behind it: `run` (also on the schedule), `rebuild`, `withdraw` or `waive`"),
        _moment("started_at", "Start of the run"),
        _moment("finished_at", "When it published or failed"),
        text("status", "`published`, `failed`, or `interrupted` if it was killed"),
        text("error", "Why it failed"),
        integer("files_new", "Files that were new or changed"),
        integer("files_refused", "Of those, the ones that could not be read"),
        integer("rows_loaded", "Rows loaded from those files"),
        integer("rows_rejected", "Rows rejected from those files"),
        integer("samples", "Samples in the lab after the run"),
        integer("findings_new", "Errors and warnings that the run first raised"),
        integer("open_errors", "Open errors after the run"),
        integer("open_warnings", "Open warnings after the run"),
        Column("stage_seconds", "Seconds spent in each stage", "json"),
        text("version", "Version of soilcore"),
    ),
)

CONTROL_POINTS = Table(
    "control_points",
    "A point of a control chart: a control material's result, or a gauge's standard count",
    (
        *TEST,
        text("chart", "Name of the control material or of the gauge"),
        text("property", "Column that is charted"),
        integer("sequence", "Place in the chart, from 1"),
        Column("value", "The result or the count"),
        Column("center", "Mean that it is compared with; null until there are enough results"),
        Column("lower_limit", "Least value in control"),
        Column("upper_limit", "Greatest value in control"),
        boolean("out_of_control", "The point is past a limit, or ends a run on one side"),
    ),
)

DATA_DICTIONARY = Table(
    "data_dictionary",
    "A column of this database",
    (
        text("table_name", "Table, with its schema unless that is `main`"),
        text("column_name", "Column"),
        text("data_type", "Its SQL type"),
        text("unit", "Its unit"),
        text("description", "What it holds"),
        text("table_description", "What one row of the table is"),
    ),
)

READINGS = {
    name: Table(
        name,
        f"A validated input row of a current test: {kind.row}",
        (
            *(TEST if kind.has_sample else (PROJECT, *SOURCE, FILE_ID)),
            IDENTITY[-1],
            *kind.own_columns,
            Column("other_columns", "Cells of the row that were not understood, by header", "json"),
        ),
        schema="readings",
    )
    for name, kind in KINDS.items()
}

# Each project's share of the lab-wide tables, kept so that a night recomputes only the projects that changed.
RAISED = Table(
    "raised",
    "Private: a finding that a project's data raises now",
    (
        *FINDINGS.columns[1:3],
        *FINDINGS.columns[4:-4],
        text("detail", "Tells apart one rule's findings on one test"),
    ),
    schema="internal",
)
FILE_SHARES = Table(
    "file_shares",
    "Private: what became of a file's tests in one project",
    (
        PROJECT,
        FILE_ID,
        text("fate", "`current`, `superseded`, `withdrawn` or `duplicate`"),
        integer("other_file_id", "The file that replaced it, or that it is a copy of"),
    ),
    schema="internal",
)
LATE_REJECTIONS = Table(
    "late_rejections",
    "Private: a row rejected for what other files say, such as an unknown tin",
    (PROJECT, *REJECTED_ROWS.columns, integer("row", "Number of the record in its file")),
    schema="internal",
)
CONTROL_VALUES = Table(
    "control_values",
    "Private: a result or a count that a control chart follows",
    (*TEST, _KIND, *CONTROL_POINTS.pick("chart property value")),
    schema="internal",
)
