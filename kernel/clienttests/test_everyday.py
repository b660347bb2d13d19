"""Completion, plots and progress, as a user meets them in JupyterLab."""

import re

import pytest
from clients import ROOT
from playwright.sync_api import expect

SHOP = """CREATE TABLE sales (id int PRIMARY KEY, region text, day date, amount numeric);
COMMENT ON TABLE sales IS 'One row a till receipt';
INSERT INTO sales SELECT n, (ARRAY['North', 'East', 'South', 'West'])[1 + n % 4], date '2026-01-01' + n / 4,
  round((20 + n % 4 * 9 + n * 37 % 23)::numeric, 2) FROM generate_series(0, 119) n;"""

TOTALS = "SELECT region, sum(amount) AS total FROM sales GROUP BY 1 ORDER BY 2 DESC;\n"


def hover(lab, mark):
    """Returns the tooltip's lines."""
    mark.hover()
    tooltip = lab.page.locator("#vg-tooltip-element.visible")
    expect(tooltip).to_be_visible()
    keys, values = (tooltip.locator(f"td.{part}").all_inner_texts() for part in ["key", "value"])
    return {key.strip(": "): value for key, value in zip(keys, values, strict=True)}


def draw_as_svg(lab):
    """JupyterLab draws on a canvas unless a plot asks otherwise, and only SVG has marks to find."""
    lab.page.evaluate("""() => {
        for (const cell of window.jupyterapp.shell.currentWidget.content.widgets) {
            const outputs = cell.model.outputs;
            for (let i = 0; i < outputs.length; i++) {
                const output = outputs.get(i).toJSON();
                const type = 'application/vnd.vegalite.v5+json';
                if (output.data?.[type]) outputs.set(i, {...output, metadata: {[type]: {embed_options: {renderer: 'svg'}}}});
            }
        }
    }""")


def test_cursors_count_code_points(kernel):
    kernel.must(SHOP)
    code = "SELECT '😀é', s.reg FROM sales s"
    reply = kernel.client.complete(code, code.index(" FROM"), reply=True)["content"]
    assert reply["matches"] == ["region"]
    assert code[reply["cursor_start"] : reply["cursor_end"]] == "reg"


def test_tab_and_shift_tab(lab):
    lab.open([SHOP, ""])
    lab.run_all()
    editor, keyboard = lab.cell(1).locator(".cm-content"), lab.page.keyboard
    editor.click()
    keyboard.insert_text("SELECT '😀', s. FROM sales s")
    for _ in " FROM sales s":
        keyboard.press("ArrowLeft")
    keyboard.press("Tab")
    expect(lab.page.locator(".jp-Completer-item .jp-Completer-match")).to_have_text(["id", "region", "day", "amount"])
    keyboard.type("am")
    expect(lab.page.locator(".jp-Completer-item")).to_have_count(1)
    keyboard.press("Enter")
    expect(editor).to_have_text("SELECT '😀', s.amount FROM sales s")
    keyboard.press("Shift+Tab")
    expect(lab.page.locator(".jp-Tooltip")).to_contain_text("One row a till receipt")


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_readme_walk_screenshot(lab, theme):
    walk = (ROOT / "README.md").read_text().split("## From your own file")[1].split("\n## ")[0]
    (content,), cells = (re.findall(rf"```{language}\n(.*?)\n```", walk, re.DOTALL) for language in ["csv", "sql"])
    (lab.folder / "sales.csv").write_text(content)
    lab.page.set_viewport_size({"width": 1000, "height": 1250})
    lab.open(cells, theme)
    lab.run_all()
    expect(lab.output(1).locator("table").last.locator("td:last-child")).to_have_text(["3", "5"])
    expect(lab.output(0).locator("canvas")).to_be_visible()
    draw_as_svg(lab)
    assert hover(lab, lab.output(0).locator(".mark-rect.role-mark path").nth(1)) == {
        "row": "1",
        "region": "South",
        "total": "8080",
    }
    lab.screenshot(f"plot-{theme.lower()}")


def test_every_kind_of_plot_draws(lab):
    odd_names = """SELECT day AS "a.b", amount AS "it's [x]", region AS image FROM sales;\n"""
    plots = ["%plot line color=region", "%plot hist color=region", odd_names + "%plot scatter color=image"]
    lab.open([SHOP + "TABLE sales; \n", *plots, TOTALS + "%plot bar y=region"])
    lab.run_all()
    expect(lab.page.locator(".vega-embed canvas")).to_have_count(4)
    draw_as_svg(lab)
    points = lab.output(1).locator(".mark-symbol.role-mark path")
    assert hover(lab, points.last) == {"row": "119", "day": "2026-01-30", "amount": "57", "region": "West"}
    bins = lab.output(2).locator(".mark-rect.role-mark path")
    assert hover(lab, bins.first)["select with"] == '''where="amount >= 20 AND amount < 25 AND region = 'North'"'''
    assert hover(lab, lab.output(3).locator(".mark-symbol.role-mark path").last)["it_s _x_"] == "57"
    assert hover(lab, lab.output(4).locator(".mark-rect.role-mark path").first)["region"] == "West"


def test_progress_is_updated_in_place(lab):
    lab.open(["SELECT repeat('x', 9000), pg_sleep(0.1) FROM generate_series(1, 6000)"])
    lab.page.evaluate("() => { window.jupyterapp.commands.execute('notebook:run-all-cells') }")
    outputs = lab.output(0).locator(".jp-OutputArea-output")
    expect(outputs).to_have_text([re.compile(r"Running · [\d.]+ s · [1-9]\d* rows so far")])
    first = outputs.inner_text()
    expect(outputs).not_to_have_text(first)
    expect(outputs).to_have_count(1)
    lab.command("notebook:interrupt-kernel")
    expect(outputs).to_have_text([re.compile("Ran for"), re.compile("Interrupted")])
