"""Opens reports in Chromium, and prints as JSON what a reader would meet.

usage: browse.py CHROMIUM REPORT...
"""

import json
import re
import sys
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

PHONE = {"width": 375, "height": 667}
PAPER = {"width": 703, "height": 1000}  # A4 less its margins, in CSS pixels

MEASURE = """() => ({
  answer: document.querySelector('.answer').textContent,
  text: document.body.textContent,
  active: document.querySelectorAll('script, img, iframe, a, [onerror], [onload]').length,
  charts: [...document.querySelectorAll('svg')].filter(s => s.getBoundingClientRect().height > 30).length,
  smallest: Math.min(...[...document.querySelectorAll('p, td, th, li')]
    .map(e => parseFloat(getComputedStyle(e).fontSize))),
})"""
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


def browse(browser: Browser, report: Path) -> dict[str, object]:
    address = report.resolve().as_uri()
    errors, requests = [], []
    page = browser.new_page(viewport=PHONE)
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address)
    facts = page.evaluate(MEASURE) | {"phone_overflow": page.evaluate(OVERFLOW)}
    page.emulate_media(media="print")
    page.set_viewport_size(PAPER)
    facts["paper_overflow"] = page.evaluate(OVERFLOW)
    facts["pages"] = len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4")))
    page.close()
    return facts | {"errors": errors, "requests": [url for url in requests if url != address]}


with sync_playwright() as playwright:
    chromium = playwright.chromium.launch(executable_path=sys.argv[1])
    json.dump({name: browse(chromium, Path(name)) for name in sys.argv[2:]}, sys.stdout)
