"""Random steps through the page. After each answer, its command and its boxes give the same cost."""

import json
import os
import random

import pytest
from playwright.sync_api import expect

from steps import cost_shown, drop, repeated, settled

STEPS = 45


class Walk:
    def __init__(self, page, folder, seed):
        self.page, self.folder, self.draw = page, folder, random.Random(seed)
        self.versions = 0

    def write(self, names, text):
        """A version of a file, in a folder of its own."""
        self.versions += 1
        path = self.folder / str(self.versions) / self.draw.choice(names)
        path.parent.mkdir()
        path.write_text(text)
        return path

    def drop(self, box, names, *texts):
        paths = [self.write(names, text) for text in texts]
        drop(self.page, box, *paths)

    def shipments(self):
        def rows(month):
            return "ETD,POL,POD,Status,CBM\n" + "".join(
                f"2025-0{month}-{day},Kobe,{port},{status},{self.draw.randint(4, 28)}\n"
                for day in [13, 20, 27]
                for port in ["Lima", "Oslo"]
                for status in ["Shipped"] * self.draw.randint(1, 3) + ["Void"]
            )

        self.drop(
            "Shipments", ["data.csv", "it's.csv"], *map(rows, range(1, self.draw.choice([2, 4])))
        )

    def rates(self):
        lines = [
            f"{carrier},{kind},{price + self.draw.randint(0, 300)},{2 * price},6,50\n"
            for carrier in ["Alder", "Birch"]
            for kind, price in [("20GP", 1000), ("40HC", 1700)]
        ]
        header = "Carrier,Type,Contract,Spot,Max contract,BAF\n"
        self.drop("Rates", ["data.csv", "rates.csv"], header + "".join(lines))

    def carriers(self):
        self.drop("Carriers", ["c.csv"], f"Carrier,Fee\nAlder,{self.draw.randint(0, 400)}\n")

    def saved_settings(self):
        self.drop("Saved settings", ["mine.toml"], f"usable = {self.draw.choice([80, 95])}\n")

    def setting(self):
        name, values = self.draw.choice(
            [
                ("usable", ["", "85", "92,5", "400"]),
                ("min_carriers", ["", "2"]),
                ("from", ["", "2025-01-15"]),
                ("group_by", ["", "month"]),
                ("loose_rate", ["", "120"]),
            ]
        )
        field, value = self.page.locator(f"#setting-{name}"), self.draw.choice(values)
        if name == "group_by":
            field.select_option(value)
        else:
            field.fill(value)
            field.blur()

    def any_of(self, selector):
        found = self.page.locator(f"{selector} >> visible=true").all()
        return self.draw.choice(found) if found else None

    def button(self):
        """A fix, a choice to take back, an undo, or what else a notice offers."""
        kinds = ["#doubts .remedy", "#chosen .chip", "#notice button", "#terms .switch"]
        if button := self.any_of(self.draw.choice(kinds)):
            button.click()

    def take_back_a_choice(self):
        if chip := self.any_of("#chosen .chip"):
            chip.click()

    def price(self):
        if box := self.any_of("#terms input[aria-label*=price]"):
            box.fill(self.draw.choice(["", "900", "1450.5", "2600"]))
            box.blur()

    def count(self):
        if box := self.any_of("#terms input[aria-label^=Book]"):
            box.fill(self.draw.choice(["0", "1", "2", "9"]))
            box.blur()

    def answer(self):
        """Whether there is a new one."""
        button = self.any_of("#amendments .primary") or self.page.locator("#solve")
        if not button.is_visible():
            return False
        before = self.page.locator("#downloads a").evaluate_all("(all) => all[0]?.href")
        button.click()
        expect(self.page.locator("#search-status")).to_be_empty()
        return before != self.page.locator("#downloads a").evaluate_all("(all) => all[0]?.href")


def flags_by_the_boxes(page):
    """What the what-if's boxes say, whether or not the page counts them as changed."""
    flags, booked = [], []
    for lane in page.locator("#terms .table").all():
        is_given = lane.locator("+ .switch input").is_checked()
        for label, text in lane.locator("input").evaluate_all(
            "(all) => all.map((it) => [it.ariaLabel, it.value])"
        ):
            what, key = label.split(": ", 1)
            if what != "Book":
                flags += [f"--{what.lower().replace(' ', '-')}", f"{key}={text}"]
            elif is_given:
                booked.append(f"{key}={text}")
    usable = page.locator("#what-if-usable").evaluate(
        "(it) => it.value || parseFloat(it.placeholder)"
    )
    return [*flags, "--usable", usable, *(["--book", ",".join(booked)] if booked else [])]


@pytest.mark.parametrize("seed", range(int(os.environ.get("STOCHPACK_CASES", "3"))))
def test_each_answer_is_that_of_its_command_and_of_its_boxes(page, stochpack, tmp_path, seed):
    walk, compared = Walk(page, tmp_path, seed), 0
    # The files as the page has them, under the names that it gives them.
    page.evaluate(
        """() => {
            const append = FormData.prototype.append;
            FormData.prototype.append = function (field, ...rest) {
                if (field === "choices") window.sent = [];
                else window.sent.push(rest);
                append.call(this, field, ...rest);
            };
        }"""
    )
    walk.shipments()
    walk.rates()
    page.evaluate("document.querySelectorAll('details').forEach((it) => (it.open = true))")
    steps = [walk.shipments, walk.rates, walk.carriers, walk.saved_settings]
    steps += [walk.setting, walk.price, walk.count] * 3 + [walk.button] * 5
    for _ in range(STEPS):
        walk.draw.choice(steps)()
        if page.locator("#check").is_hidden():
            walk.shipments()
            walk.rates()
        settled(page)
        if walk.draw.random() < 0.5:
            continue
        if not walk.answer():
            # Otherwise one refused figure could stand for the rest of the walk.
            walk.take_back_a_choice()
            continue
        expect(page.locator("#stale")).to_be_hidden()
        sent = page.evaluate(
            "Promise.all(sent.map(async ([file, name]) => [name, await file.text()]))"
        )
        for name, text in sent:
            (tmp_path / name).write_text(text)
        if "could not be booked" in page.inner_text("#headline h1"):
            assert json.loads(repeated(page, stochpack, "--json", status=3))["objective"] is None
            continue
        for more in [], flags_by_the_boxes(page):
            by_command = json.loads(repeated(page, stochpack, "--json", *more))["expected_cost"]
            assert cost_shown(page) == pytest.approx(by_command, abs=0.51), more
        compared += 1
    assert compared >= 3
