"""Drives a browser through a lab's dashboards."""

from urllib.parse import urlencode

PAGES = ("index", "findings", "projects", "project", "compaction", "seepage", "laboratory", "intake", "sample")
MARKS = ".role-mark :is(path, line, text)"
POINTS = ".mark-symbol.role-mark path"


class Reader:
    def __init__(self, page):
        self.page, self.problems = page, []
        page.on("console", lambda message: message.type in ("error", "warning") and self.problems.append(message.text))
        page.on("pageerror", lambda error: self.problems.append(str(error)))
        page.on("dialog", lambda dialog: (self.problems.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith("file:") or self.problems.append(request.url))

    def open(self, lab, name, **parameters):
        self.page.goto(f"{(lab.paths.dashboards / f'{name}.html').as_uri()}?{urlencode(parameters)}")
        return self.wait()

    def wait(self):
        self.page.wait_for_selector("main[aria-busy=false]")
        return self

    def follow(self, link):
        with self.page.expect_navigation():
            link.click()
        return self.wait()

    def choose(self, chooser, text):
        option = self.page.locator(f"#{chooser} option", has_text=text).first
        self.page.select_option(f"#{chooser}", option.get_attribute("value"))
        return self.wait()

    def count(self, selector):
        return self.page.locator(selector).count()

    def text(self, selector="main"):
        """The text as it reads, without the marks that isolate a label's direction."""
        return self.page.inner_text(selector).replace("\u2068", "").replace("\u2069", "").replace("\u00a0", " ")


def keys(lab):
    """Each project's key in the pages' addresses."""
    return dict(lab.rows("SELECT DISTINCT project, left(md5(project), 16) FROM samples"))
