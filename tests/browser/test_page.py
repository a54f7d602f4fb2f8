"""The page works in a real browser, from typing or uploading to downloading.

At 20 cm, 1 W of EIRP gives 1000 / (4 pi 400) = 0.1989 mW/cm2. Above 1.5 GHz the limit is 1.
"""

import re
import shlex

import docx
import pypdf
import pytest
import typst
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

HEADER = "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"
TWO_RADIOS = f"{HEADER}\nWLAN,2437,30,0,20\nLTE,1900,30,3,20\n"


def upload(page, text, name="lab.csv"):
    page.set_input_files("#file", {"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def cell(page, row, column):
    """Both count from 1."""
    line = page.locator("#grid .tabulator-table .tabulator-row").nth(row - 1)
    return line.locator(f"[tabulator-field=c{column - 1}]")


def enter(page, row, column, *texts):
    cell(page, row, column).click()
    for text in texts[:-1]:
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    page.keyboard.type(texts[-1])
    page.keyboard.press("Enter")


def type_row(page):
    enter(page, 1, 1, "WLAN", "2437", "30", "0", "20")


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def pdf_text(path):
    return " ".join(
        "".join(pdf_page.extract_text() for pdf_page in pypdf.PdfReader(path).pages).split()
    )


def shows(page, text):
    expect(page.locator("#results[aria-busy=false]")).to_contain_text(text)


def download(page, button, folder):
    with page.expect_download() as waiting:
        page.get_by_role("button", name=button, exact=True).click()
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path


def assert_accessible(page):
    found = Axe().run(page)
    assert found.violations_count == 0, found.generate_report()


def test_an_upload_gives_results_exhibits_a_record_and_a_command(page, cli, tmp_path):
    upload(page, TWO_RADIOS)
    shows(page, "0.5959")  # 0.1989 + 0.3969
    page.get_by_label("Canada").check()
    expect(page.locator("#answers")).to_contain_text("Canada")
    expect(page.locator("#plot img")).to_be_visible()
    page.locator("#row-0-0 summary").click()
    expect(page.locator("#row-0-0")).to_contain_text("1.1310")
    assert_accessible(page)

    pages = pypdf.PdfReader(download(page, "Exhibit as PDF", tmp_path)).pages
    assert "0.5959" in "".join(pdf_page.extract_text() for pdf_page in pages)
    letterhead = docx.Document()
    letterhead.add_paragraph("Northern Test House")
    letterhead.add_paragraph("{{ exhibit }}")
    letterhead.save(tmp_path / "letterhead.docx")
    page.set_input_files("#template", tmp_path / "letterhead.docx")
    exhibit = docx.Document(download(page, "Exhibit for Word", tmp_path))
    assert exhibit.paragraphs[0].text == "Northern Test House"
    assert exhibit.tables
    assert "0.5959" in cli("evaluate", download(page, "Device file", tmp_path)).out
    assert "same" in cli("replay", download(page, "Record", tmp_path)).out.lower()

    (tmp_path / "lab.csv").write_text(TWO_RADIOS)
    command = shlex.split(page.locator("#command").inner_text())
    assert command == ["rfcomply", "evaluate", "lab.csv", "--market", "us,ca"]
    assert "0.5959" in cli(*command[1:]).out


def test_a_pasted_table_gives_an_exhibit_for_each_market(page, tmp_path):
    cell(page, 1, 1).click()
    paste(page, "WLAN\t2437\t30\t0\t20\r\nLTE\t1900\t30\t\t20\r\n")
    shows(page, "What is the gain of LTE?")
    assert_accessible(page)
    page.get_by_label("Gain of LTE (dBi)").fill("3")
    page.keyboard.press("Enter")
    shows(page, "0.5959")
    expect(cell(page, 2, 4)).to_have_text("3")
    page.get_by_label("Device name").fill("Hub")
    page.get_by_label("Canada").check()
    shows(page, "RSS-102")
    exhibit = download(page, "PDF for United States", tmp_path)
    assert exhibit.name == "exhibit-us.pdf"
    assert "Hub complies" in pdf_text(exhibit)
    assert "RSS-102" not in pdf_text(exhibit)


def test_a_block_with_its_header_is_read_as_a_table(page):
    paste(page, "Distance (mm)\tMode\tEIRP (W)\tFrequency (GHz)\n200\tWLAN\t2\t2.437\n")
    shows(page, "0.3979")
    page.get_by_role("button", name="Edit as my own table").click()
    expect(page.locator("#grid")).to_contain_text("Distance (mm)")
    shows(page, "0.3979")


def test_pasted_text_is_read_as_a_report(page):
    lines = ["Frequency: 2437 MHz", "Power: 30 dBm", "Antenna gain: 0 dBi", "Distance: 20 cm"]
    paste(page, "\n".join(["RF exposure evaluation", *lines, "Power density: 0.0199 mW/cm2"]))
    shows(page, "0.0199 mW/cm2 reported, 0.1989 mW/cm2 calculated")


def test_the_grid_has_a_spreadsheets_keys(page):
    type_row(page)
    page.keyboard.type("=LTE")  # Enter has gone back to the first column
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowUp")
    for key in ("Shift+ArrowDown", *["Shift+ArrowRight"] * 3, "Control+D"):
        page.keyboard.press(key)
    shows(page, "0.3979")
    cell(page, 1, 1).click()
    for key in ("Shift+ArrowDown", "Shift+ArrowRight", "Control+C"):
        page.keyboard.press(key)
    assert page.evaluate("navigator.clipboard.readText()") == "WLAN\t2437\n'=LTE\t2437"
    enter(page, 2, 3, "40")
    shows(page, "2.188")
    page.keyboard.press("Control+Z")
    shows(page, "0.3979")
    expect(cell(page, 2, 3)).to_have_text("30")
    page.keyboard.press("Control+Y")
    shows(page, "2.188")
    page.keyboard.press("Escape")
    expect(page.locator("#cell")).to_be_focused()


def test_a_block_that_does_not_fit_is_refused_whole(page):
    cell(page, 1, 7).click()
    paste(page, "a\t2437\t30\t0\t20")
    expect(page.locator("#refusal")).to_contain_text("Nothing was pasted")
    expect(cell(page, 1, 7)).to_have_text("")


@pytest.mark.parametrize(
    ("row", "block", "advice"),
    [
        (1, "2437\t37\t3\t20\t1", "select the Frequency cell"),
        (2, TWO_RADIOS.replace(",", "\t"), "replaces the whole table"),
    ],
)
def test_a_block_that_would_be_misread_or_lose_rows_is_refused(page, row, block, advice):
    type_row(page)
    shows(page, "0.1989")
    cell(page, row, 1).click()
    paste(page, block)
    expect(page.locator("#refusal")).to_contain_text(advice)
    shows(page, "0.1989")


def test_pasted_rows_leave_the_radios_of_the_rows_before(page):
    block = "A\t2437\t30\t0\t20\nB\t1900\t30\t3\t20"
    cell(page, 1, 1).dblclick()
    paste(page, block)
    shows(page, "0.5959")
    page.get_by_label("Join A with").select_option("B")
    shows(page, "0.3969")
    cell(page, 1, 1).click()
    paste(page, block.lower())
    shows(page, "0.5959")


def test_rows_are_typed_without_waiting_for_the_server(page):
    held = []
    page.route("**/evaluate", lambda route: held.append(route))
    cell(page, 1, 1).click()
    for number in range(9):
        for text in (f"r{number}", "2437", "20", "0"):
            page.keyboard.type(text)
            page.keyboard.press("Tab")
        page.keyboard.type("20")
        page.keyboard.press("Enter")
    page.route("**/evaluate", lambda route: route.continue_())
    page.get_by_label("Device name").fill("Nine")
    shows(page, "0.1790")  # 9 x 0.01989
    cell(page, 9, 1).click()
    page.keyboard.press("Shift+Tab")
    expect(page.locator("#table input").last).to_be_focused()


def test_an_edit_takes_back_the_answer_that_would_overrule_it(page):
    page.get_by_label("Device name").fill("Hub")
    cell(page, 1, 1).click()
    paste(page, TWO_RADIOS.replace("30,3,", "30,,").replace(",", "\t"))
    shows(page, "What is the gain of LTE?")
    page.get_by_label("Gain of LTE (dBi)").fill("0")
    page.keyboard.press("Enter")
    shows(page, "0.3979")
    enter(page, 2, 4, "10")
    shows(page, "2.188")
    expect(page.get_by_label("Device name")).to_have_value("Hub")


def test_a_column_and_the_radios_are_corrected_in_place(page):
    upload(page, TWO_RADIOS.replace("Gain (dBi)", "Zork"))
    shows(page, "INCONCLUSIVE")
    expect(page.locator("#cell")).to_contain_text("Warning: 'Zork'")
    assert_accessible(page)
    page.get_by_label("Read the column as").select_option("gain_dBi")
    shows(page, "0.5959")
    page.get_by_label("Join WLAN with").select_option("LTE")
    shows(page, "0.3969")
    expect(page.locator("#results")).not_to_contain_text("0.5959")


def test_inferred_radios_are_confirmed_or_split(page):
    upload(page, f"{HEADER}\n802.11b,2437,30,0,20\n802.11g,2437,30,0,20\n")
    shows(page, "0.1989")
    page.get_by_role("button", name="Confirm these radios").click()
    expect(page.get_by_role("button", name="Confirm these radios")).to_have_count(0)
    shows(page, "0.1989")
    page.get_by_role("button", name="Split").click()
    shows(page, "0.3979")


def test_a_row_is_typed_and_corrected_by_keyboard_alone(page):
    page.locator("#table input").last.focus()
    page.keyboard.press("Tab")
    for text in ("WLAN", "2437", "lots", "0", "20"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    shows(page, "No result: 1 error")
    for _ in range(3):
        page.keyboard.press("ArrowLeft")
    expect(page.locator("#cell")).to_contain_text("Power (dBm), row 1: lots")
    page.keyboard.type("40")
    page.keyboard.press("Enter")
    shows(page, "1.989")
    expect(page.locator(".headline")).to_contain_text("FAIL")
    expect(page.locator("#grid .tabulator-tableholder")).to_be_focused()


def test_an_error_is_marked_on_its_cell(page):
    enter(page, 1, 2, "2437", "lots", "0", "20")
    shows(page, "No result: 1 error")
    expect(cell(page, 1, 3)).to_have_attribute("aria-invalid", "true")
    assert_accessible(page)
    enter(page, 1, 3, "40")
    shows(page, "1.989")
    expect(page.locator(".headline")).to_contain_text("FAIL")


def test_a_result_never_stands_beside_a_newer_input(page):
    type_row(page)
    shows(page, "PASS")
    held = []
    page.route("**/evaluate", lambda route: held.append(route))
    with page.expect_request("**/evaluate"):
        enter(page, 1, 3, "20")
    expect(page.locator(".headline")).to_be_hidden()
    expect(page.get_by_role("button", name="Record")).to_be_disabled()
    page.route("**/evaluate", lambda route: route.continue_())
    enter(page, 1, 3, "40")
    shows(page, "FAIL")
    held[0].continue_()
    expect(page.locator("#plot img")).to_be_visible()
    shows(page, "FAIL")


def test_a_bad_file_loses_nothing_and_tabs_are_apart(page, context):
    type_row(page)
    shows(page, "0.1989")
    other = context.new_page()
    other.goto("/")
    other.select_option("#example", "vhf-mobile")
    shows(other, "FAIL")
    upload(page, "%PDF-1.4 and no more", "broken.pdf")
    shows(page, "broken.pdf")
    page.get_by_role("button", name="Undo").click()
    shows(page, "0.1989")
    expect(cell(page, 1, 3)).to_have_text("30")
    shows(other, "FAIL")


def test_the_work_survives_a_reload(page):
    type_row(page)
    page.get_by_label("Japan").check()
    shows(page, "Japan")
    page.reload()
    shows(page, "0.1989")
    expect(page.get_by_label("Japan", exact=True)).to_be_checked()
    upload(page, TWO_RADIOS)
    shows(page, "0.5959")
    enter(page, 2, 4, "0")
    page.get_by_label("Device name").fill("Hub")
    shows(page, "0.3979")
    page.reload()
    shows(page, "0.3979")
    expect(page.get_by_label("Device name")).to_have_value("Hub")


def test_a_pdf_with_a_missing_frequency_is_asked_about_and_then_reviewed(page, tmp_path):
    """At 915 MHz the limit is 0.61, and not the 1.0 that the report uses."""
    header = "[Mode], [Power (dBm)], [Gain (dBi)], [Power density (mW/cm2)], [Limit (mW/cm2)]"
    source = (
        "= RF exposure evaluation\nThe separation distance is 20 cm.\n"
        f"#table(columns: 5, {header}, [Link], [30], [0], [0.1989], [1.0])"
    )
    (tmp_path / "report.pdf").write_bytes(typst.compile(source.encode()))
    page.set_input_files("#file", tmp_path / "report.pdf")
    shows(page, "What is the frequency")
    page.locator("#results [name=answer]").fill("915")
    page.get_by_role("button", name="Use this").click()
    shows(page, "1.0 mW/cm2 reported, 0.6100 mW/cm2 calculated")
    expect(page.locator("#report rect.wrong")).to_have_count(1)
    page.locator("#report rect.wrong").click()
    expect(page.locator("#cell")).to_contain_text("page 1, table 1, row 2")
    cell(page, 2, 2).click()
    expect(page.locator("#report rect.chosen")).to_contain_text("Power: 30")
    assert_accessible(page)


def test_the_page_solves_for_gain_and_shows_each_position(page):
    page.select_option("#example", "cellular-module")
    page.get_by_label("Find").select_option("gain")
    shows(page, "Cap, 47 CFR 27.50(d)(4)")
    assert_accessible(page)
    page.get_by_label("Find").select_option("")
    page.select_option("#example", "laptop")
    shows(page, "SAR evaluation required (5.160)")


def test_the_verdict_stays_in_view_and_nothing_is_cut_off(page):
    cell(page, 1, 1).click()
    paste(page, "\n".join(f"radio {n}\t2437\t10\t0\t20" for n in range(40)))
    shows(page, "0.07958")
    page.keyboard.press("Control+ArrowDown")
    page.keyboard.type("last")
    page.keyboard.press("Enter")
    expect(page.locator("#details")).to_contain_text("last")
    expect(page.locator(".headline")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Exhibit as PDF")).to_be_in_viewport(ratio=1)
    for part in ("html", "#grid .tabulator-tableholder", "#results"):
        assert page.locator(part).evaluate("part => part.scrollWidth <= part.clientWidth + 1")


def test_an_entry_outlasts_a_scroll(page):
    cell(page, 1, 1).click()
    paste(page, "\n".join(f"radio {n}\t2437\t10\t0\t20" for n in range(40)))
    shows(page, "0.07958")
    page.keyboard.press("Control+ArrowDown")
    page.keyboard.type("l")
    scroll = "part => new Promise(done => { part.onscroll = done; part.scrollTop -= 700; })"
    page.locator("#grid .tabulator-tableholder").evaluate(scroll)
    page.keyboard.type("ast")
    expect(page.locator("#grid input")).to_have_value("last")


def test_a_wrong_value_is_marked_and_text_stays_text(page):
    name = "<img src=x onerror=alert(1)>"
    upload(page, f"{name},{HEADER},Power density (mW/cm2)\nx,{name},2437,30,0,20,0.0199\n")
    expect(cell(page, 1, 7)).to_have_attribute("title", re.compile("Wrong: calculated 0.1989"))
    expect(cell(page, 1, 2)).to_have_text(name)
    shows(page, name)
    assert page.locator("img[src=x]").count() == 0
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function("() => document.documentElement.scrollWidth <= 390")
    assert_accessible(page)


def test_rules_are_browsed_and_compared(page):
    assert_accessible(page)
    page.goto("/rules")
    assert_accessible(page)
    page.get_by_role("link", name="fcc-mpe@2020", exact=True).click()
    expect(page.locator("main")).to_contain_text("f/1500")
    assert_accessible(page)
    page.get_by_role("link", name="fcc-mpe@1996", exact=True).click()
    expect(page.locator("figure img")).to_be_visible()
    assert_accessible(page)
