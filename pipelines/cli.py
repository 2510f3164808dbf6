"""The command line. Each command imports what it needs when it runs, so that the light ones start at once."""

import atexit
import gc
import io
import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from pipelines import terminal
from warehouse.lab import Lab, LabError, UsageError, existing_lab

app = typer.Typer(
    help="Turns a soil laboratory's raw exports into checked results.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)

LabFolder = Annotated[Path, typer.Argument(metavar="LAB", help="The lab folder.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 3 if a file was refused or a row rejected.")]
_NOT_CLEAN = 3


class Output(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


class ExportFormat(StrEnum):
    ags4 = "ags4"
    xlsx = "xlsx"
    csv = "csv"
    parquet = "parquet"


def _show_version(wanted: bool) -> None:
    if wanted:
        from pipelines.product import product_version

        terminal.say(f"soilcore {product_version()}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def _run(lab: Lab, trigger: str, *, strict: bool = False) -> None:
    from pipelines.commands.run import run_and_report

    if not run_and_report(lab, trigger) and strict:
        raise typer.Exit(_NOT_CLEAN)


@app.command()
def demo(
    lab: LabFolder = Path("demo-lab"),
    samples: Annotated[int, typer.Option(min=1, help="Number of simulated samples.")] = 400,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same lab.")] = 0,
) -> None:
    """Write a simulated lab, run it and say where its dashboard is."""
    from pipelines.commands.setup import write_demo

    _run(write_demo(lab, samples, seed), "run")


@app.command()
def init(lab: LabFolder) -> None:
    """Make a lab folder with commented settings and blank templates."""
    from pipelines.commands.setup import initialise

    initialise(lab)


@app.command()
def run(lab: LabFolder, strict: Strict = False) -> None:
    """Run the nightly job once."""
    _run(existing_lab(lab), "run", strict=strict)


@app.command()
def check(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Files to try.")],
    lab: Annotated[Path | None, typer.Option(metavar="LAB", help="Use this lab's settings and lookup files.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print everything, readings included, as JSON.")] = False,
    strict: Strict = False,
) -> None:
    """Show how files would be read and what is wrong with them; store nothing."""
    from pipelines.commands.check import check_files

    if not check_files(files, existing_lab(lab) if lab else None, as_json=as_json) and strict:
        raise typer.Exit(_NOT_CLEAN)


@app.command()
def sql(
    lab: LabFolder,
    query: Annotated[str, typer.Argument(metavar="QUERY", help="SQL; the table data_dictionary lists every column.")],
    output: Annotated[Output, typer.Option("--format")] = Output.table,
) -> None:
    """Query the database, read-only."""
    from pipelines.commands.sql import run_query

    run_query(Lab(lab.resolve()), query, output.value)


@app.command()
def serve(
    lab: LabFolder, port: Annotated[int, typer.Option(min=1, max=65535, help="Port on 127.0.0.1.")] = 3000
) -> None:
    """Start Dagster's UI and daemon with the nightly schedule on."""
    from pipelines.commands.serve import serve_lab

    serve_lab(existing_lab(lab), port)


@app.command()
def export(
    lab: LabFolder,
    out: Annotated[
        Path, typer.Argument(metavar="OUT", help="The file for ags4 and xlsx; a folder for csv and parquet.")
    ],
    export_format: Annotated[ExportFormat, typer.Option("--format")],
    project: Annotated[str | None, typer.Option(help="Export this project only.")] = None,
) -> None:
    """Write results for a client or another program."""
    from pipelines.commands.export import export_results

    export_results(existing_lab(lab), out, export_format.value, project)


@app.command()
def withdraw(
    lab: LabFolder,
    file: Annotated[str, typer.Argument(metavar="FILE", help="Its path under inbox/, as in the table files.")],
    latest: Annotated[bool, typer.Option("--latest", help="Withdraw only the last version at that path.")] = False,
    earlier: Annotated[bool, typer.Option("--earlier", help="Withdraw every version but the last.")] = False,
) -> None:
    """Take a file's records out of the results; the archive keeps them."""
    from pipelines.commands.decisions import withdraw_file

    withdraw_file(existing_lab(lab), file, latest_only=latest, earlier_only=earlier)


@app.command()
def waive(
    lab: LabFolder,
    finding: Annotated[str, typer.Argument(metavar="FINDING", help="Its finding_id.")],
    reason: Annotated[str, typer.Option(help="Why it is accepted.")],
) -> None:
    """Record that a finding was reviewed and accepted."""
    from pipelines.commands.decisions import waive_finding

    waive_finding(existing_lab(lab), finding, reason)


@app.command()
def rebuild(lab: LabFolder, strict: Strict = False) -> None:
    """Make the database and the dashboards again from the archive."""
    _run(existing_lab(lab), "rebuild", strict=strict)


def _tune_memory() -> None:
    # The libraries make a great many lasting objects as they load, which the collector would scan again and again.
    gc.set_threshold(700_000, 50, 100)
    atexit.register(gc.freeze)
    # By default polars gives freed pages back so soon that each batch has to fault them in again.
    os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:5000,muzzy_decay_ms:0")


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    _tune_memory()
    try:
        app(arguments, prog_name="soilcore")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (LabError, OSError) as error:
        terminal.complain(f"soilcore: {error}")
        sys.exit(2 if isinstance(error, UsageError) else 1)
