"""What a user does on the page. With STOCHPACK_SCREENSHOTS=DIR, each picture is saved there."""

import json
import os
import re
import shlex
from pathlib import Path

from playwright.sync_api import expect

expect.set_options(timeout=40_000)


def picture(page, name):
    # For Firefox, Playwright adds a style that the page's policy refuses, which fails the test.
    if folder := os.environ.get("STOCHPACK_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)


def drop(page, box, *paths):
    files = [[path.name, list(path.read_bytes())] for path in paths]
    transfer = page.evaluate_handle(
        """(files) => {
            const transfer = new DataTransfer();
            for (const [name, bytes] of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
            return transfer;
        }""",
        files,
    )
    zone = page.locator(".drop", has=page.locator("b", has_text=box))
    # The page copies the files first, and then draws every box anew.
    zone.locator("em").evaluate("(it) => it.append(document.createElement('wbr'))")
    zone.dispatch_event("drop", {"dataTransfer": transfer})
    expect(zone.locator("wbr")).to_have_count(0)


def settled(page):
    expect(page.locator("#check")).to_have_attribute("aria-busy", "false")
    return page.locator("#check")


def press(page, name):
    page.bring_to_front()
    page.get_by_role("button", name=name).first.click()


def solve(page, button="Find the booking"):
    page.evaluate("document.activeElement.id === 'answer-title' && document.activeElement.blur()")
    press(page, button)
    expect(page.locator("#answer-title")).to_be_focused()
    return page.inner_text("#headline h1").replace("\xa0", " ")


def download(page, label, start=None):
    """The file that a link gives, when it is clicked or `start` is called."""
    link = page.get_by_role("link", name=label)
    if page.context.browser.browser_type.name == "chromium":
        with page.expect_download() as started:
            (start or link.click)()
        return Path(started.value.path())
    # Playwright does not hear of a stock Firefox's downloads.
    file = Path(os.environ["STOCHPACK_DOWNLOADS"], link.get_attribute("download"))
    file.unlink(missing_ok=True)
    (start or link.click)()
    for _ in range(400):
        if file.exists() and file.stat().st_size > 0 and not any(file.parent.glob("*.part")):
            return file
        page.wait_for_timeout(50)
    raise AssertionError(f"{file} was not downloaded")


def repeated(page, stochpack, *more, status=0):
    """What the page's command prints."""
    return stochpack(*shlex.split(page.text_content("#command"))[1:], *more, status=status).stdout


def cost_by_command(page, stochpack):
    return json.loads(repeated(page, stochpack, "--json"))["expected_cost"]


def cost_shown(page):
    """Per departure, for one lane or for all."""
    total = page.locator("#lanes tr", has_text="Total").locator("td:nth-child(3)")
    alone = page.locator("#headline dl div", has_text=re.compile(r"^Cost per")).locator("strong")
    return float(re.sub(r"[^\d.]", "", (total if total.count() else alone).text_content()))


def unfold(page, summary):
    page.locator("details", has=page.locator("summary", has_text=summary)).evaluate(
        "(it) => (it.open = true)"
    )


def enter(place, label, text):
    field = place.get_by_label(label, exact=isinstance(label, str))
    field.fill(text)
    field.blur()
