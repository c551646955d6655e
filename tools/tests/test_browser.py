"""JupyterLab as `fairflow lab` starts it, used through a real browser."""

import os
import re
import shutil
import socket
import subprocess
import time
import urllib.error
import urllib.request
from collections.abc import Iterator
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from support import LAUNCHER, ROOT

BROWSERS = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
CHROMIUM = next(filter(None, BROWSERS), None)
PATIENCE_MS = 180_000


def wait_until_listening(port: int) -> None:
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)


@pytest.fixture(scope="module")
def address(tmp_path_factory: pytest.TempPathFactory) -> Iterator[re.Match[str]]:
    """The address that the command prints. It serves a copy, because JupyterLab autosaves."""
    folder = tmp_path_factory.mktemp("lab")
    notebooks = shutil.copytree(ROOT / "notebooks", folder / "notebooks")
    command = [str(LAUNCHER), "lab", "--no-browser", "--notebook-dir", str(notebooks)]
    settings = {f"JUPYTERLAB_{kind}_DIR": str(folder / kind) for kind in ("SETTINGS", "WORKSPACES")}
    environment = os.environ | settings
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stderr
            pattern = r"(?P<server>http://127\.0\.0\.1:(?P<port>\d+))/lab\?token=(?P<token>\w+)"
            printed = next(filter(None, (re.search(pattern, line) for line in server.stderr)))
            wait_until_listening(int(printed["port"]))
            yield printed
        finally:
            server.terminate()


def test_the_token_is_required(address: re.Match[str]) -> None:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(f"{address['server']}/api/contents")


@pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on PATH")
def test_the_quickstart_shows_a_table_and_a_figure(address: re.Match[str], tmp_path: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        # Tall, because JupyterLab draws only the cells in view.
        page = browser.new_page(viewport={"width": 1200, "height": 7000})
        page.set_default_timeout(PATIENCE_MS)
        page.goto(address[0])
        page.get_by_text("01-quickstart.ipynb").dblclick()
        page.get_by_text(re.compile(r"Java \| (Idle|Unknown)")).wait_for()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()

        last_prompt = page.locator(".jp-CodeCell .jp-InputPrompt").last
        expect(last_prompt).to_have_text(re.compile(r"\[\d+\]"), timeout=PATIENCE_MS)
        page.get_by_text("Java | Idle").wait_for()
        page.screenshot(path=tmp_path / "quickstart.png")
        outputs = page.locator(".jp-OutputArea-output")
        expect(outputs.locator("table").first).to_be_visible()
        figure = outputs.locator("img").first
        expect(figure).to_be_visible()
        assert figure.evaluate("image => image.naturalWidth") > 300
        expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
