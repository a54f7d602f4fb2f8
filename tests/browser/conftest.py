"""These fixtures start a real `rfcomply serve`, and point a real browser at it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def address():
    command = [Path(sys.executable).with_name("rfcomply"), "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield server.stdout.readline().strip()
        server.terminate()


@pytest.fixture(scope="session")
def browser():
    program = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert program, "install Chromium, or name it in CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def context(browser, address):
    """Fails a test whose page raises, breaks its own policy or asks another host."""
    laptop = {"width": 1366, "height": 768}
    context, faults = browser.new_context(base_url=address, viewport=laptop), []
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    context.set_default_timeout(60_000)
    allowed = (address, "blob:", "data:")
    context.on("request", lambda asked: asked.url.startswith(allowed) or faults.append(asked.url))
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("console", lambda said: "Security Policy" in said.text and faults.append(said.text))
    yield context
    context.close()
    assert faults == []


@pytest.fixture
def page(context):
    page = context.new_page()
    page.goto("/")
    expect(page.locator("#results")).to_contain_text("There is no transmitter yet")
    return page
