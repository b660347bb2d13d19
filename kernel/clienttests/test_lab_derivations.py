"""semantics= and %explore in JupyterLab, as a saved notebook that is not trusted shows them."""

import nbformat
import pytest
from playwright.sync_api import expect

CELLS = [
    """CREATE TABLE t (id text PRIMARY KEY, a text, b text, c text, n int);
INSERT INTO t VALUES ('p', 'a', 'b', 'c', 2), ('r', 'd', 'b', 'e', 5), ('s', 'f', 'g', 'e', 1);
SELECT x.a, y.c FROM t x JOIN t y ON x.b = y.b UNION SELECT x.a, y.c FROM t x JOIN t y ON x.c = y.c ORDER BY 1, 2""",
    "%provenance rows=all semiring=counting weight=t.n without=t(p)",
    "%provenance rows=3 semantics=where",
    "%sample paper\nSELECT * FROM r18",
    "%explore",
    "%provenance semantics=how",
]


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_screenshot_of_derivations_and_the_tree(lab, kernel, tmp_path, theme):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code) for code in CELLS])
    notebook.metadata.kernelspec = {"name": "rowtrace", "display_name": "SQL (rowtrace)", "language": "sql"}
    for cell in notebook.cells:
        shown = [
            message for message in kernel.must(cell.source).messages if message["msg_type"] in ("execute_result", "display_data")
        ]
        cell.outputs = [nbformat.v4.output_from_msg(message) for message in shown]
    nbformat.write(notebook, tmp_path / "derivations.ipynb")
    lab.open(tmp_path / "derivations.ipynb", theme)

    how = lab.output(1).locator("table").first
    expect(how.locator("tbody tr").nth(3).locator("td")).to_have_text(["d", "e", "2·t(r)² + t(r)·t(s)", "55", "yes"])
    # The highlighting has survived JupyterLab's sanitizer.
    expect(lab.output(2).locator("table").nth(2).locator('td[style*="background-color"]')).to_have_text(["d", "e", "e"])

    tree = lab.output(4)
    view_row = tree.locator("summary", has_text="t_sum_qty = 350")
    source_rows = view_row.locator("..").locator("tbody tr")
    expect(source_rows).to_have_count(2)
    expect(source_rows.first).to_be_visible()
    if theme == "Light":
        lab.screenshot("explore-light", tree)
    view_row.click()
    expect(source_rows.first).to_be_hidden()
