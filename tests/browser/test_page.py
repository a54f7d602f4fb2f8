"""At 20 cm, 1 W of EIRP gives 1000 / (4 pi 400) = 0.1989 mW/cm2. Above 1.5 GHz the limit is 1."""

import shlex

import docx
import pypdf
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

HEADER = "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"
TWO_RADIOS = f"{HEADER}\nWLAN,2437,30,0,20\nLTE,1900,30,3,20\n"


def upload(page, text, name="lab.csv"):
    page.set_input_files("#file", {"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def type_row(page, power="30 dBm"):
    cells = {"Frequency": "2437 MHz", "Power": power, "Gain": "0 dBi", "Distance": "20 cm"}
    for key, text in cells.items():
        page.get_by_label(f"{key}, row 1", exact=True).fill(text)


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


def test_from_upload_to_download(page, cli, tmp_path):
    upload(page, TWO_RADIOS)
    shows(page, "0.5959")  # 0.1989 + 0.3969
    page.get_by_label("Canada").check()
    expect(page.locator("#answers")).to_contain_text("Canada")
    expect(page.locator("#plot img")).to_be_visible()
    page.locator("#row-0-0 summary").click()
    expect(page.locator("#row-0-0")).to_contain_text("1.1310")
    assert_accessible(page)

    pages = pypdf.PdfReader(download(page, "Exhibit as PDF", tmp_path)).pages
    assert "0.5959" in "".join(own.extract_text() for own in pages)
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


def test_a_column_and_the_radios_are_corrected_in_place(page):
    upload(page, TWO_RADIOS.replace("Gain (dBi)", "Zork"))
    shows(page, "INCONCLUSIVE")
    expect(page.locator("#table")).to_contain_text("Doubt: 'Zork' is unknown")
    assert_accessible(page)
    page.get_by_label("What Zork is").select_option("gain_dBi")
    shows(page, "0.5959")
    for line in (2, 3):
        page.get_by_label(f"Radio, row {line}").fill("one")
    shows(page, "0.3969")
    expect(page.locator("#results")).not_to_contain_text("0.5959")


def test_typing_by_keyboard_alone(page):
    page.get_by_label("Frequency, row 1").focus()
    for text in ("2437 MHz", "40", "", "0 dBi", "20 cm"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    power = page.get_by_label("Power, row 1")
    shows(page, "No result: 1 error")
    expect(power).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_label("Groups, row 1")).to_be_focused()
    assert_accessible(page)
    power.press("End")
    page.keyboard.type(" dBm")
    shows(page, "1.989")
    expect(page.locator(".headline")).to_contain_text("FAIL")
    expect(power).to_be_focused()


def test_a_result_never_stands_beside_a_newer_input(page):
    type_row(page)
    shows(page, "PASS")
    held = []
    page.route("**/evaluate", lambda route: held.append(route))
    with page.expect_request("**/evaluate"):
        page.get_by_label("Power, row 1").fill("20 dBm")
    expect(page.locator(".headline")).to_be_hidden()
    expect(page.get_by_role("button", name="Record")).to_be_disabled()
    page.route("**/evaluate", lambda route: route.continue_())
    page.get_by_label("Power, row 1").fill("40 dBm")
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
    page.select_option("#example", "vhf-mobile")
    shows(page, "FAIL")
    page.get_by_role("button", name="Back to what I had").click()
    shows(page, "0.1989")
    expect(page.get_by_label("Power, row 1")).to_have_value("30 dBm")
    shows(other, "FAIL")


def test_a_wrong_figure_is_marked_and_text_stays_text(page):
    name = "<img src=x onerror=alert(1)>"
    upload(page, f"{HEADER},Power density (mW/cm2)\n{name},2437,30,0,20,0.0199\n")
    cell = page.get_by_label("Power density (mW/cm2), row 2")
    expect(cell.locator("..")).to_contain_text("Wrong: computed 0.1989")
    shows(page, name)
    assert page.locator("img[src=x]").count() == 0
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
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
