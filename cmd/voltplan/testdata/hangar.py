"""Does a week in the hangar's page by keyboard alone, and prints as JSON what it met.

usage: hangar.py CHROMIUM ADDRESS WIDTH FILE...

The files are those of a fleet in which A is dead, and the last test of B is a slip.
With SCREENSHOTS set to a folder, it saves a picture of each page there.
"""

import json
import os
import sys
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

FOCUS = """() => {
  const e = document.activeElement;
  const own = e.labels?.[0]?.textContent ?? e.textContent;
  return (e.form?.getAttribute('aria-label') ?? '') + ': ' + own.trim();
}"""
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


class Engineer:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.errors: list[str] = []
        self.pages: dict[str, str] = {}
        page.on("console", lambda message: self.errors.append(message.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        # Playwright only starts to catch these some time after the first listener, and may else miss one.
        page.on("filechooser", lambda _: None)

    def reach(self, words: str) -> None:
        for _ in range(150):
            self.page.keyboard.press("Tab")
            if words in self.page.evaluate(FOCUS):
                return
        raise LookupError(f"no {words!r} in {self.page.inner_text('main')}")

    def type(self, words: str, text: str) -> None:
        self.reach(words)
        self.page.keyboard.type(text)

    def press(self, words: str, then: str) -> None:
        self.reach(words)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")
        self.look(then)

    def look(self, name: str) -> None:
        self.pages[name] = self.page.inner_text("main")
        if self.page.evaluate(OVERFLOW) > 0:
            self.errors.append(f"{name} is too wide")
        if folder := os.environ.get("SCREENSHOTS"):
            self.page.screenshot(path=Path(folder, f"{sys.argv[3]}-{name}.png"), full_page=True)


def week(engineer: Engineer, files: list[str]) -> None:
    page = engineer.page
    engineer.look("welcome")
    engineer.reach("Drop logs")
    with page.expect_file_chooser() as chooser:
        page.keyboard.press("Space")
    chooser.value.set_files(files)
    engineer.press("See what would be read", "preview")
    engineer.press("Confirm", "today")
    engineer.type("Enter the test B: Measured", "2.86 Ah")
    engineer.press("B: Enter the test", "tested")
    engineer.type("Mark as replaced A: New pack", "N1")
    engineer.press("A: Mark as replaced", "replaced")
    engineer.press(": Fleet", "fleet")
    engineer.press(": C", "pack")
    engineer.press(": Data", "data")
    engineer.press("Retrain", "training")
    page.get_by_text("Adopt the new model").wait_for(timeout=120_000)
    engineer.look("scored")
    engineer.press("Adopt the new model", "adopted")
    engineer.press(": Week", "week")
    engineer.type("Move or pin a job: Move the job", "C")
    engineer.type("Move or pin a job: To", "01052027")
    engineer.press("Move or pin it", "trial")
    engineer.press("Accept the change", "accepted")
    engineer.press("Issue this plan", "issued")
    engineer.reach("Workbook")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    engineer.pages["workbook"] = download.value.suggested_filename
    engineer.pages["calendar"] = page.request.get(sys.argv[2] + "/calendar.ics").text()


with sync_playwright() as playwright:
    chromium = playwright.chromium.launch(executable_path=sys.argv[1])
    user = Engineer(chromium.new_page(viewport={"width": int(sys.argv[3]), "height": 800}, locale="en-US"))
    user.page.set_default_timeout(60_000)
    user.page.goto(sys.argv[2])
    week(user, sys.argv[4:])
    json.dump({"errors": user.errors, "pages": user.pages}, sys.stdout)
