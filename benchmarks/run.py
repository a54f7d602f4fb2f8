"""Times rfcomply beside its peers, after checking that they agree. Run it with `make bench`."""

import csv
import io
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

import numpy as np
import page_edits
import pdf_pages
import peers
import polars as pl
from data import real_rows, transmitters, write_portfolio
from timing import medians

from rfcomply.engine import evaluate, evaluate_columns, load_ruleset

HERE = Path(__file__).resolve().parent
RFCOMPLY = Path(sys.executable).with_name("rfcomply")
MPE, EXEMPTION, US = ("--ruleset", "fcc-mpe"), ("--ruleset", "fcc-exemption"), ("--market", "us")
MARKETS = ("us", "ca", "eu", "uk", "au", "jp", "kr", "cn", "in")
MILLION, ZEN_SAMPLE = 1_000_000, 20_000
Line = tuple[str, str, str, str, str]


def process(*command: object) -> None:
    done = subprocess.run(list(map(str, command)), capture_output=True, check=False)
    if done.returncode not in (0, 1, 3) or b"Traceback" in done.stderr:
        sys.exit(done.stderr.decode())


def peak_bytes(*command: object) -> int:
    """Through a small parent: a child's peak starts from that of the process that made it."""
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    found = int(subprocess.check_output([sys.executable, "-c", script, *map(str, command)]))
    return found if sys.platform == "darwin" else found * 1024


def require_equal(ours: Mapping, theirs: Mapping, tolerance: float = 1e-9) -> None:
    for name, column in theirs.items():
        found = np.asarray(ours[name])[: len(column)]
        if found.dtype.kind == "f":
            np.testing.assert_allclose(found, column, tolerance, 1e-12, err_msg=name)
        else:
            np.testing.assert_array_equal(found, column, err_msg=name)


def against(work: str, ours: float, theirs: float, most: float) -> Line:
    verdict = "met" if ours / theirs <= most else "MISSED"
    return work, f"{ours:.3g} s", f"{theirs:.3g} s", f"{ours / theirs:.2f}x", f"{most}x: {verdict}"


def in_memory() -> Iterator[Line]:
    table, mpe = transmitters(MILLION), load_ruleset("fcc-mpe")
    names = list(peers.by_hand(table))

    def everything() -> dict:
        result = evaluate_columns(table, mpe)
        return {name: result[name] for name in names}

    def limit_and_ratio() -> dict:
        result = evaluate_columns(table, mpe, values=["limit"])
        return {name: result[name] for name in ("limit", "ratio")}

    require_equal(everything(), peers.by_hand(table))
    ours, theirs = medians(9, everything, lambda: peers.by_hand(table))
    yield against("1M rows in memory / NumPy", ours, theirs, 1.3)
    zen = peers.zen_batch({name: column[:ZEN_SAMPLE] for name, column in table.items()})
    require_equal(everything(), zen(), 1e-5)
    scaled = medians(3, zen)[0] * MILLION / ZEN_SAMPLE
    verdict = "met" if scaled / ours >= 30 else "MISSED"
    yield (
        "the same / zen-engine",
        f"{ours:.3g} s",
        f"{scaled:.3g} s",
        f"1/{scaled / ours:.0f}",
        f"1/30: {verdict}",
    )
    fisca = peers.openfisca(table)
    require_equal(limit_and_ratio(), fisca(), 1e-5)  # it computes in 32 bits
    yield against("limit and ratio / OpenFisca", *medians(15, limit_and_ratio, fisca), 1)
    exemption = load_ruleset("fcc-exemption")
    (seconds,) = medians(3, lambda: dict(evaluate_columns(table, exemption)))
    yield "1M rows in memory, fcc-exemption", f"{seconds:.3g} s", "", "", ""


def one_device() -> Iterator[Line]:
    gateway, xkb = (HERE.parent / "examples" / name for name in ("gateway.yaml", "xkb-imp4b2.yaml"))
    everywhere = [word for market in MARKETS for word in ("--market", market)]
    imports = "import yaml, jsonschema, simpleeval, typer, numpy"
    times = medians(
        21,
        lambda: process(RFCOMPLY, "evaluate", gateway, *US),
        lambda: process(RFCOMPLY, "evaluate", xkb, *US),
        lambda: process(RFCOMPLY, "evaluate", gateway, *everywhere),
        lambda: process(sys.executable, "-c", imports),
    )
    yield against("gateway, us / the imports", times[0], times[3], 1.5)
    yield against("XKB, us / the imports", times[1], times[3], 1.75)
    yield against("gateway, nine markets / the imports", times[2], times[3], 2.5)


def whole_process(folder: Path) -> Iterator[Line]:
    source, ours, theirs = (folder / name for name in ("in.csv", "ours.csv", "theirs.csv"))

    def batch(*options: str) -> None:
        ours.unlink(missing_ok=True)
        process(RFCOMPLY, "batch", source, "-o", ours, *(options or MPE))

    def plain() -> None:
        theirs.unlink(missing_ok=True)
        process(sys.executable, HERE / "plain_script.py", source, theirs)

    write_portfolio(source, MILLION)
    batch()
    plain()
    written = {column.name.split()[0]: column.to_numpy() for column in pl.read_csv(ours)}
    require_equal(written, {column.name: column.to_numpy() for column in pl.read_csv(theirs)})
    one_million, script = medians(5, batch, plain)
    yield against("1M rows, CSV to CSV / plain script", one_million, script, 0.5)
    batch(*US)
    require_as_evaluated(pl.read_csv(source), pl.read_csv(ours, infer_schema_length=None), US)
    yield against("the same, us / plain script", *medians(3, partial(batch, *US), plain), 0.4)
    write_portfolio(source, 10 * MILLION)
    seconds, peak = once(source, ours, MPE, 10 * MILLION)
    yield against("10M rows / 1M rows", seconds, one_million, 11)
    yield memory("10M rows, peak memory", peak, 2)


def once(source: Path, output: Path, options: tuple[str, str], rows: int) -> tuple[float, int]:
    """Seconds, and bytes at the peak."""
    output.unlink(missing_ok=True)
    start = time.perf_counter()
    peak = peak_bytes(RFCOMPLY, "batch", source, "-o", output, *options)
    seconds = time.perf_counter() - start
    np.testing.assert_equal(pl.scan_csv(output).select(pl.len()).collect().item(), rows)
    return seconds, peak


def memory(work: str, peak: int, most: int) -> Line:
    return (
        work,
        f"{peak / 1e9:.2f} GB",
        "",
        "",
        f"{most} GB: {'met' if peak < most * 1e9 else 'MISSED'}",
    )


def require_as_evaluated(
    table: pl.DataFrame, written: pl.DataFrame, options: tuple[str, str]
) -> None:
    """The plain script knows one ruleset, so the first devices are held against `evaluate`."""
    for device in table["device"].unique(maintain_order=True).head(20):
        is_member = table["device"] == device
        rows = table.filter(is_member).drop("device").to_dicts()
        result = evaluate({"transmitters": rows}, **{options[0].removeprefix("--"): options[1]})
        (shown,) = result.shown
        expected = {
            "verdict": np.array([entry.verdict for entry in shown.transmitters]),
            "ratio": np.array([entry.ratio for entry in shown.transmitters], float),
            "device_verdict": np.full(len(rows), result.verdict),
        }
        found = written.filter(is_member)
        require_equal({name: found[name].to_numpy() for name in expected}, expected, 1e-6)


def real_portfolio(folder: Path) -> Iterator[Line]:
    source, ours, theirs = (folder / name for name in ("in.csv", "ours.csv", "theirs.csv"))
    (table := real_rows(size := MILLION // 2)).write_csv(source)

    def plain() -> None:
        process(sys.executable, HERE / "plain_script.py", source, theirs)

    plain()
    times = {}
    for options, most in ((MPE, 0.5), (EXEMPTION, 0.9), (US, 1.2)):
        _, peak = once(source, ours, options, size)
        written = pl.read_csv(ours, infer_schema_length=None)
        require_as_evaluated(table, written, options)
        if options == MPE:  # the lower end is the worst of each of these bands
            expected = pl.read_csv(theirs).select("ratio", "verdict")
            require_equal(written, {column.name: column.to_numpy() for column in expected})
        batch = partial(process, RFCOMPLY, "batch", source, "-o", ours, *options)
        times[options], script = medians(3, batch, plain)
        yield against(f"500,000 bands, {options[1]} / plain script", times[options], script, most)
        yield memory("the same, peak memory", peak, 1)
    real_rows(10 * size).write_csv(source)
    seconds, peak = once(source, ours, US, 10 * size)
    yield against("5M bands / 500,000, us", seconds, times[US], 11)
    yield memory("the same, peak memory", peak, 2)


def long_text(folder: Path) -> Iterator[Line]:
    table = real_rows(5000).drop("device").with_columns(name=pl.format("m{}", pl.int_range(5000)))
    table.write_csv(source := folder / "device.csv")

    def printed(kind: str) -> str:
        command = [RFCOMPLY, "evaluate", source, *MPE, "--details", "--format", kind]
        return subprocess.run(command, capture_output=True, text=True, check=False).stdout

    lines = (line.split() for line in printed("text").splitlines())
    shown = {words[0]: words[-1] for words in lines if words[1:2] == ["far-field"]}
    rows = list(csv.DictReader(io.StringIO(printed("csv"))))[: len(table)]
    np.testing.assert_equal(shown, {row["name"]: row["verdict"] for row in rows})
    times = medians(3, partial(printed, "text"), partial(printed, "csv"))
    yield against("5,000 transmitters, text / CSV", *times, 1.5)


def main(parts: list[str]) -> None:
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print("| Work / against | rfcomply | Peer | Ratio | Target |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        runs = {"device": one_device(), "memory": in_memory(), "files": whole_process(Path(folder))}
        runs |= {"bands": real_portfolio(Path(folder)), "text": long_text(Path(folder))}
        runs["page"] = page_edits.edit_against_command(Path(folder), RFCOMPLY)
        runs["pdf"] = pdf_pages.long_pdf(Path(folder))
        for name in parts or runs:
            for line in runs[name]:
                print(f"| {' | '.join(line)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
