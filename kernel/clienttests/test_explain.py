"""%explain, %compare and the lessons, as a student sees them in JupyterLab."""

from clients import ROOT
from playwright.sync_api import expect

QUERY = """%sample university
SELECT course_id, title, building, count(*) AS takers
FROM students JOIN enrolments USING (student_id) JOIN courses USING (course_id) JOIN departments USING (dept)
GROUP BY course_id, title, building ORDER BY course_id"""


def check_explanation(output, tables: str) -> None:
    picture = output.locator("img")
    expect(picture).to_have_attribute("alt", f"Join graph: {tables}")
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 300
    naive, minimized = (output.locator("div[style*=monospace]", has_text="WITH selected").nth(i).bounding_box() for i in range(2))
    assert naive["y"] == minimized["y"] and naive["x"] + naive["width"] <= minimized["x"]


def check_comparison(output) -> None:
    expect(output).to_contain_text("The 4 answers agree")
    bars = output.locator("div:has(> div > b:text-is('stored rows')) span:nth-child(2)")
    naive, minimized, hybrid, eager = (bar.evaluate("bar => bar.offsetWidth") for bar in bars.all())
    assert 0 == naive == minimized < hybrid <= eager
    expect(bars.last).to_have_css("background-color", "rgb(47, 129, 214)")


def test_explain_and_compare_run_live(lab):
    lab.open([QUERY, "%explain students rows=[4]", "%compare rows=[4] keys=all", "%explain rows=[4]"], "Dark")
    lab.run_all()
    check_explanation(lab.output(1), "students (start), enrolments (kept), courses (dropped), departments (dropped)")
    check_comparison(lab.output(2))
    folded = lab.output(3).locator("details").last
    expect(folded.locator("img")).to_be_hidden()
    folded.locator("summary").click()
    expect(folded.locator("img")).to_be_visible()


def test_screenshot_of_an_untrusted_explanation(lab):
    lab.open(ROOT / "notebooks/lessons/3-minimizer.ipynb")
    output = lab.page.locator(".jp-OutputArea", has_text="Keep enrolments")
    check_explanation(output, "students (start), enrolments (kept), courses (dropped), departments (dropped)")
    output.evaluate("output => output.scrollIntoView()")
    lab.screenshot("explain")


def test_an_untrusted_comparison(lab):
    lab.open(ROOT / "notebooks/lessons/4-materializing.ipynb", "Dark")
    check_comparison(lab.page.locator(".jp-OutputArea", has_text="Strategies for"))
