"""Plots with awkward names in JupyterLab, and plots where no script runs."""

import nbformat
from nbconvert import HTMLExporter
from playwright.sync_api import expect
from test_everyday import draw_as_svg, hover

BARS = ".mark-rect.role-mark path"
AWKWARD = ["constructor", "__proto__", "if", "a\nb\u2028c", 'it\'s "q" [x].y\\']


def test_awkward_names_draw(lab):
    cells = ["SELECT * FROM (VALUES ('late', 3), ('early', 1)) t(shift_end, shift);\n%plot bar x=shift_end y=shift"]
    for name in AWKWARD:
        text, column = "'" + name.replace("'", "''") + "'", '"' + name.replace('"', '""') + '"'
        cells.append(f"SELECT * FROM (VALUES ({text}, {text}, 3), ('z', 'z', 1)) t({column}, c, n);\n%plot bar color=c")
    lab.open(cells)
    lab.run_all()
    expect(lab.page.locator(".vega-embed canvas")).to_have_count(len(cells))
    draw_as_svg(lab)
    for index, code in enumerate(cells):
        bars = lab.output(index).locator(BARS)
        expect(bars, code).to_have_count(2)
        tall, short = (bar.bounding_box() for bar in bars.all())
        assert round(tall["height"] / short["height"]) == 3 and tall["x"] < short["x"], code
    assert list(hover(lab, lab.output(0).locator(BARS).first).values()) == ["0", "late", "3"]


def test_nbconvert_shows_a_plot(kernel):
    reply = kernel.must("SELECT 'a' AS label, 1 AS n;\n%plot bar")
    outputs = [nbformat.v4.new_output("display_data", reply.contents("display_data")[-1]["data"])]
    page, _ = HTMLExporter().from_notebook_node(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(outputs=outputs)]))
    assert 'src="data:image/png;base64,iVBOR' in page
