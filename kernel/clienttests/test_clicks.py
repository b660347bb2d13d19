"""Pointing at a row or a value, and the answer that comes, in JupyterLab."""

import pytest
from playwright.sync_api import expect

REPORT = """%sample shop
SELECT channel, sum(quantity * price) AS "Year's revenue"
FROM sales s JOIN sale_lines l USING (sale_id) JOIN products p USING (product_id)
GROUP BY channel ORDER BY channel"""


def source(lab, index):
    return lab.cell(index).locator(".cm-content")


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_click_screenshot(lab, theme):
    lab.page.set_viewport_size({"width": 1000, "height": 1000})
    lab.open([REPORT, "SELECT 'a later frame'"], theme)
    lab.run_all()
    web = lab.output(0).locator("tbody tr", has_text="web")
    web.locator("th").get_by_role("button").click()
    expect(source(lab, 1)).to_have_text("%provenance rows=[1] frame=_1")
    answer = lab.output(1)
    expect(answer).to_contain_text("sale_lines (l) 14 rows")
    lines = answer.locator("table", has_text="quantity")
    expect(lines.locator("tbody tr")).to_have_count(14)
    assert lines.locator("..").bounding_box()["height"] < lines.bounding_box()["height"]  # the rest scrolls
    lab.cell(0).evaluate("cell => cell.scrollIntoView()")
    lab.screenshot(f"click-{theme.lower()}")

    expect(web.locator("td").get_by_role("button")).to_have_text(["1199.00"])
    web.get_by_text("1199.00").click()
    expect(source(lab, 1)).to_have_text("""%why "Year's revenue" rows=[1] frame=_1""")
    expect(lab.output(1)).to_contain_text("is 1199.00, a sum of 14 values")
