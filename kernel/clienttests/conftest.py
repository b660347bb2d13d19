"""Fixtures. They use the kernelspec that `make kernelspec` puts in the virtual environment."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest
from clients import Kernel, Lab
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session", autouse=True)
def own_environment(tmp_path_factory):
    """Keeps the tests away from the developer's databases and Jupyter set-up."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("PG") or name == "DATABASE_URL"]:
            patch.delenv(name)
        for name in ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR"]:
            patch.setenv(name, str(tmp_path_factory.mktemp(name.lower())))
        yield


@pytest.fixture
def kernel(tmp_path):
    """A new kernel, working in an empty folder."""
    started = Kernel(cwd=tmp_path)
    yield started
    started.close()


@pytest.fixture(scope="session")
def lab_server(tmp_path_factory, own_environment):
    folder, settings, runtime = (tmp_path_factory.mktemp(name) for name in ["lab", "settings", "runtime"])
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser", "--log-level=ERROR"]
    options += ["--LabApp.extension_manager=readonly", "--LabApp.news_url=None"]
    environment = os.environ | {"JUPYTERLAB_SETTINGS_DIR": str(settings), "JUPYTER_RUNTIME_DIR": str(runtime)}
    with subprocess.Popen([sys.executable, "-m", "jupyterlab", *options], cwd=folder, env=environment) as server:
        try:
            announcement, deadline = runtime / f"jpserver-{server.pid}.json", time.monotonic() + 120
            while not (announcement.exists() and announcement.read_text().rstrip().endswith("}")):
                assert server.poll() is None and time.monotonic() < deadline, "JupyterLab did not start"
                time.sleep(0.1)
            info = json.loads(announcement.read_text())
            yield info["url"].rstrip("/"), info["token"], folder, settings
        finally:
            server.terminate()


def pytest_collection_modifyitems(items):
    # Playwright holds the thread's event loop from its start, which nbclient and the conformance tests cannot bear.
    items.sort(key=lambda item: "browser" in item.fixturenames)


@pytest.fixture(scope="session")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path) if path else playwright.chromium.launch(channel="chrome")
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def shared_lab(browser, lab_server):
    page = browser.new_page()
    page.set_default_timeout(90_000)
    shared = Lab(page, *lab_server)
    yield shared
    shared.end_sessions()


@pytest.fixture
def lab(shared_lab, request):
    """JupyterLab in a browser: call lab.open([...cells...]), then lab.run_all()."""
    shared_lab.page.set_viewport_size({"width": 1100, "height": 1000})
    failures = request.session.testsfailed
    yield shared_lab
    if request.session.testsfailed > failures:  # it may have left a dialog open
        shared_lab.loaded = False
