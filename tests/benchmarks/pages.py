"""Opening the dashboards of the largest lab in Chromium."""

import shutil
import statistics

from tests.benchmarks.report import Figure
from tests.benchmarks.workbench import NATIONAL_ARCHIVE

# Charts are drawn after the load event, so a page is ready when it has stopped changing.
WATCH = """
window.lastChange = 0;
const changed = () => requestAnimationFrame(() => { window.lastChange = performance.now(); });
new MutationObserver(changed).observe(document, {subtree: true, childList: true, attributes: true});
addEventListener("load", changed);
"""
SETTLED = """async () => {
    const pause = () => new Promise(resume => setTimeout(() => requestAnimationFrame(resume), 500));
    let seen;
    do { seen = window.lastChange; await pause(); } while (seen !== window.lastChange);
    return seen / 1000;
}"""
FIRST_PROJECT_LINK = """() => [...document.links]
    .find(link => link.protocol === "file:" && link.pathname !== location.pathname
        && /project(?!s\\.html)/i.test(link.getAttribute("href")))?.href"""


def _open(browser, url):
    """Give the seconds until the page settles, with nothing cached, and the first project that it links to."""
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        errors = []
        page.on("pageerror", lambda error: errors.append(error))
        page.add_init_script(WATCH)
        page.goto(url, timeout=120_000)
        seconds = page.evaluate(SETTLED)
        if errors:
            raise RuntimeError(f"{url} did not finish drawing: {errors[0]}")
        return seconds, page.evaluate(FIRST_PROJECT_LINK)


def time_pages(index, repeats):
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:
        overviews = [_open(browser, index.as_uri()) for _ in range(repeats)]
        yield "The overview", statistics.median(seconds for seconds, _ in overviews)
        project_url = overviews[0][1]
        if project_url is None:
            raise RuntimeError("the overview links to no project page")
        yield "A project page", statistics.median(_open(browser, project_url)[0] for _ in range(repeats))


def page_loads(bench):
    samples = bench.scaled(NATIONAL_ARCHIVE)
    for page, seconds in time_pages(bench.loaded(samples) / "dashboards" / "index.html", bench.repeats):
        yield Figure(f"{page} in Chromium, at {samples:,} samples", f"{seconds:.2f} s", "2 s", seconds <= 2)
