"""%whynot, %impact and %diff in JupyterLab, as a saved notebook that is not trusted shows them."""

import pytest
from clients import ROOT
from playwright.sync_api import expect


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_screenshot_of_debugging_a_report(lab, theme):
    lab.open(ROOT / "notebooks" / "debugging-a-report.ipynb", theme)
    funnel, diff, impact, missing = (lab.output(index) for index in (3, 7, 9, 11))

    expect(lab.output(2)).to_contain_text("counted more than once")
    expect(funnel.locator("tr", has_text="loses 1")).to_contain_text("shipments")
    # The bars and the marks on changed cells have survived JupyterLab's sanitizer.
    expect(funnel.locator("tr", has_text="reach the result").locator('div[style*="background-color"]')).to_be_visible()
    expect(diff.locator('td[style*="background-color"]')).to_have_text(["708.00 → 1140.00"])
    expect(diff).to_contain_text("inserted or updated since: sale_lines(107,1)")
    expect(impact.locator('td[style*="background-color"]')).to_have_text(["1140.00 → 708.00"])
    expect(missing).to_contain_text("undoes the outer join")
    if theme == "Light":
        lab.screenshot("whynot-light", funnel)
    else:
        lab.screenshot("impact-dark", impact)
