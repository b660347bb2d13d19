"""What a user sees in JupyterLab."""

import pytest
from clients import ROOT
from playwright.sync_api import expect

HOSTILE = """SELECT '<img src=x onerror="document.title=1">' AS "<b>tag</b>", '$x^2$ and $$y$$ and \\(z\\)' AS "$m$" """


def test_values_and_names_stay_text(lab):
    lab.open([HOSTILE, "$e^x$"])
    lab.run_all()
    output = lab.output(0)
    expect(output.locator("td")).to_have_text(['<img src=x onerror="document.title=1">', "$x^2$ and $$y$$ and \\(z\\)"])
    # Once MathJax has typeset a later cell, it has had its chance at this one.
    lab.command("notebook:change-cell-to-markdown")
    lab.command("notebook:render-all-markdown")
    expect(lab.page.locator(".jp-MarkdownCell mjx-container")).to_have_count(1)
    expect(output.locator("img, b, mjx-container")).to_have_count(0)


def test_run_all_stops_at_the_first_error(lab):
    lab.open(["SELECT 1 AS one", "SELECT nothing", "SELECT 3"])
    lab.run_all()
    expect(lab.output(1)).to_contain_text('column "nothing" does not exist')
    expect(lab.output(2).locator("table")).to_have_count(0)
    expect(lab.cell(0).locator(".cm-line span").first).to_have_text("SELECT")  # highlighted


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_screenshot_of_the_untrusted_tour(lab, theme):
    lab.open(ROOT / "notebooks/tour.ipynb", theme)
    answer = lab.output(6)
    expect(answer.locator("table").last.locator("td")).to_have_text(["c1", "n1", "a1"])
    expect(answer.locator("pre").first).to_be_hidden()
    answer.locator("summary").first.click()
    # The highlighting has survived JupyterLab's sanitizer.
    expect(answer.locator("pre span", has_text="SELECT").first).to_have_css("color", "rgb(47, 129, 214)")
    cause = lab.output(2)
    expect(cause).to_contain_text("Counted once each, it is 741.00.")
    # So have the bars, of which the first is the longest.
    expect(cause.locator("td div").first).to_have_css("width", "160px")
    expect(cause.locator("td div").first).to_have_css("background-color", "rgb(47, 129, 214)")
    lab.page.set_viewport_size({"width": 1000, "height": 900})
    lab.page.locator("h2", has_text="A wrong number").evaluate("heading => heading.scrollIntoView()")
    lab.page.mouse.move(0, 0)
    lab.screenshot(f"tour-{theme.lower()}")
