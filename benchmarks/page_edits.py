"""Times an edit in the browser's grid beside the command, for ten rows in three markets."""

import os
import shutil
import statistics
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

_EDITS, _MOST = 11, 0.5
_HEADER = "Name\tFrequency (MHz)\tPower (dBm)\tGain (dBi)\tDistance (cm)"
_PASTE = """text => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
}"""
# From the Enter key until the result is on the screen, by the browser's own clock.
_WATCH = """() => {
    window.edit = new Promise((resolve) => {
        let start;
        document.addEventListener("keydown", () => (start = performance.now()), true);
        const results = document.querySelector("#results");
        new MutationObserver(() => {
            if (results.getAttribute("aria-busy") === "false") {
                requestAnimationFrame(() => resolve((performance.now() - start) / 1000));
            }
        }).observe(results, { attributes: true });
    });
}"""


def _rows(first_power: int) -> str:
    powers = [first_power, *range(11, 20)]
    return "\n".join(f"r{n}\t{700 + 450 * n}\t{dbm}\t2\t25" for n, dbm in enumerate(powers))


def edit_against_command(folder: Path, rfcomply: Path) -> Iterator[tuple[str, ...]]:
    from playwright.sync_api import sync_playwright

    serve = [rfcomply, "serve", "--port", "0", "--no-browser"]
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    edits, commands = [], []
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as server:
        try:
            with sync_playwright() as playwright:
                page = playwright.chromium.launch(executable_path=chromium).new_page()
                page.goto(server.stdout.readline().strip())
                page.wait_for_selector("#results[aria-busy=false]")
                page.evaluate(_PASTE, _rows(0))
                page.get_by_label("Canada").check()
                page.get_by_label("European Union").check()
                for power in range(1, _EDITS + 1):
                    edits.append(_edit(page, power))
                    commands.append(_command(page, folder, rfcomply, power))
        finally:
            server.terminate()
    edit, command = statistics.median(edits), statistics.median(commands)
    verdict = "met" if edit / command <= _MOST else "MISSED"
    times = f"{edit:.3g} s", f"{command:.3g} s", f"{edit / command:.2f}x"
    yield "An edit on the page / the command", *times, f"{_MOST}x: {verdict}"


def _edit(page, power: int) -> float:
    page.wait_for_selector("#details[aria-busy=false] #plot img")
    page.locator("#grid .tabulator-cell[tabulator-field=c2]").first.click()
    page.keyboard.type(str(power))
    page.evaluate(_WATCH)
    page.keyboard.press("Enter")
    return page.evaluate("window.edit")


def _command(page, folder: Path, rfcomply: Path, power: int) -> float:
    """Also checks that the command prints the ratios that the page shows."""
    page.wait_for_selector("#details[aria-busy=false] #plot img")
    (table := folder / "ten.tsv").write_text(f"{_HEADER}\n{_rows(power)}\n")
    command = [rfcomply, "evaluate", table, "--market", "us,ca,eu"]
    start = time.perf_counter()
    printed = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    took = time.perf_counter() - start
    ratios = page.locator("#answers tbody td:nth-of-type(2)").all_inner_texts()
    assert [line.split()[-3] for line in printed.splitlines()[3:6]] == ratios, printed
    return took
