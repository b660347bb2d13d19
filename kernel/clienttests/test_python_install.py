"""The Python package as a user gets it: from a wheel and from a git URL, outside the checkout."""

import re

import pytest
from clients import ROOT
from test_packaging import environment, run  # noqa: F401 (a fixture)

pytestmark = pytest.mark.install


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_the_readme_script_traces_a_data_frame(environment, origin):  # noqa: F811
    url = "git+" + ROOT.as_uri().replace("file://", "file://localhost")  # older pips want a host here
    if origin == "wheel":
        run("make", "wheel", cwd=ROOT)
        (wheel,) = (ROOT / "dist").glob("rowtrace-*.whl")
        url = wheel.as_uri()
    environment.pip("install", "--no-compile", f"rowtrace[python] @ {url}")
    (script,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    check = "print(type(sources).__name__, sorted(sources.receipt), rowtrace.__file__)"
    printed = environment.as_user(environment.python, "-c", script + check)
    assert f"DataFrame [2, 3] {environment.prefix}" in printed
