import os
import shutil

import pytest

from tests.pipelines.dashboards.reader import Reader

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("SOILCORE_TEST_ALL") else pytest.skip)("chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium, args=_QUIET) as browser:
        yield browser


@pytest.fixture
def reader(browser):
    """Someone at the dashboards, offline. An error, a dialog or a request to the network fails the test."""
    with browser.new_context(offline=True, viewport={"width": 1280, "height": 900}) as context:
        reader = Reader(context.new_page())
        yield reader
    assert reader.problems == []
