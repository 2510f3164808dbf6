"""The manual is true: its tables are fresh, its links lead somewhere and its examples run."""

import doctest
import re
import shlex

import pytest

from tests import reference
from tests.labs import soilcore

each_page = pytest.mark.parametrize("page", reference.pages(), ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@each_page
def test_generated_tables_are_fresh(page):
    text = page.read_text(encoding="utf-8")
    assert text == reference.regenerated(text), "run: python -m tests.reference"


@each_page
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme, *pages = reference.pages()
    assert [page.name for page in pages if f"docs/{page.name}" not in readme.read_text(encoding="utf-8")] == []


@pytest.mark.parametrize(
    "page", [page for page in reference.pages() if blocks(page, "pycon")], ids=lambda page: page.name
)
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS).run(examples)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def test_settings_example(lab):
    [example] = blocks(reference.ROOT / "docs/settings.md", "toml")
    lab.configure(example).put(
        "P-101/a.csv", "sample,max_dry_density_g_cm3,wet_density_g_cm3,water_content_pct\nA,2,2.112,10\n"
    )
    lab.run()
    assert lab.rows("SELECT required_compaction_pct, verdict FROM field_density") == [(98, "fail")]


def test_getting_started(tmp_path):
    """Each sheet is saved under the name in the line above it, and each command prints what the page shows."""
    text = (reference.ROOT / "docs/getting-started.md").read_text(encoding="utf-8")
    steps = re.findall(
        r"`(\S+\.csv)`:\n\n```csv\n(.*?)```|^\$ soilcore ([^\n]*)\n(.*?)(?=^\$ |^```)", text, re.DOTALL | re.MULTILINE
    )
    assert len(steps) > 5
    for name, sheet, command, shown in steps:
        if name:
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(sheet, encoding="utf-8")
        else:
            done = soilcore(*shlex.split(command), cwd=tmp_path)
            flags = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
            assert doctest.OutputChecker().check_output(shown, done.stdout, flags), done.stdout + done.stderr
