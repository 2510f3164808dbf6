import io
import zipfile

import pytest

from pipelines.readers import limits
from pipelines.readers.contract import RefusedError
from pipelines.readers.zips import is_ignored, members


def zipped(files):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return saved.getvalue()


def test_members_have_safe_and_distinct_names():
    names = ("../../up.csv", "/up.csv", "C:\\lab\\a.csv", "ü/b.csv", "__MACOSX/._b.csv", "folder/")
    content = zipped({**dict.fromkeys(names, b"x"), "inner.zip": zipped({"c.csv": b"y"})})
    assert dict(members(content)) == {
        **dict.fromkeys(("up.csv", "up (2).csv", "lab/a.csv", "ü/b.csv"), b"x"),
        "inner.zip/c.csv": b"y",
    }


@pytest.mark.parametrize(
    ("limit", "value"),
    [("MAX_ZIP_UNPACKED_BYTES", 1500), ("MAX_FILE_BYTES", 500), ("MAX_ZIP_MEMBERS", 1), ("MAX_ZIP_DEPTH", 1)],
)
def test_limits_are_checked_before_anything_is_given(monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(RefusedError, match="limit"):
        members(zipped({"a.csv": b"0" * 1000, "b.zip": zipped({"b.csv": b"0" * 1000})}))


def test_a_damaged_or_empty_zip_is_refused():
    whole = zipped({"a.csv": bytes(range(256))})
    for content in (whole[:100], whole[:60] + b"x" + whole[61:], zipped({})):
        with pytest.raises(RefusedError):
            members(content)


def test_litter_is_ignored():
    litter = (".DS_Store", "a/~$book.xlsx", "a/.~lock.b.ods#", ".git/config", "Thumbs.db", "a.csv.crdownload")
    assert [path for path in (*litter, "a/b.csv", "v1.2/~old.csv") if not is_ignored(path)] == [
        "a/b.csv",
        "v1.2/~old.csv",
    ]
