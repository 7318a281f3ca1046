"""The workbench's page, in a real browser against a server of the test's own."""

import re
import shutil

import pytest

sync_api = pytest.importorskip("playwright.sync_api", reason="the browser tests need playwright")
server = pytest.importorskip("clarkpy.workbench.server", reason="the browser tests need the extra 'workbench'")
expect = sync_api.expect

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="the browser tests need Chromium, and none is on the PATH")

CASCADE = """\
[[stage]]
name = "places"
kind = "grammar"
file = "places.clark"

[[stage]]
name = "journeys"
kind = "grammar"
file = "journeys.clark"
"""
PLACES = """\
# Places.
@rule city
<np type="LocNE" size="large">\\w</np> -> "Sofia"

@rule river
<np type="LocNE">\\w</np> -> "the" : "Danube" :
"""
JOURNEYS = '@rule journey\n<np type="journey">\\w</np> -> "to", <"LocNE">\n'
LETTER = "<text>\n<p>We went to Sofia and saw the Danube.</p>\n<p>Varna lies far from Danube ports.</p>\n</text>\n"


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=15_000)
    with sync_api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        yield browser
        browser.close()


@pytest.fixture
def visit(browser, tmp_path, write):
    """Open the page on a small project. It must raise no error, and ask nothing of any other address."""
    write("project.toml", CASCADE)
    write("places.clark", PLACES)
    write("journeys.clark", JOURNEYS)
    write("letter.xml", LETTER)
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    errors, addresses = [], []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: addresses.append(request.url))
    with server.Server(tmp_path, "project.toml", "letter.xml") as running:

        def visit():
            page.goto(running.url)
            expect(page.locator("#file")).to_have_value("places.clark")
            expect(page.locator("body.busy")).to_have_count(0)
            return page

        yield visit
        page.close()
    assert errors == []
    assert all(address.startswith((f"http://127.0.0.1:{running.port}/", "data:")) for address in addresses)


def phrases(page, label="LocNE"):
    return page.locator(f'#text .phrase[data-label="{label}"]')


def type_at_end(page, line, text):
    page.evaluate("line => { const e = ace.edit('editor'); e.gotoLine(line, Infinity); e.focus(); }", line)
    page.keyboard.insert_text(text)


def cursor_line(page):
    return page.locator(".ace_gutter-active-line")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_an_edit_changes_the_annotations_and_the_file_only_when_saved(visit, tmp_path):
    page = visit()
    expect(phrases(page)).to_have_text(["Sofia", "Danube"])
    type_at_end(page, 3, ' | "Varna"')
    expect(phrases(page)).to_have_text(["Sofia", "Danube", "Varna"])
    assert (tmp_path / "places.clark").read_text() == PLACES
    press(page, "Control+s")
    expect(page.locator("#status")).to_have_text("Saved places.clark.")
    assert (tmp_path / "places.clark").read_text() == PLACES.replace('"Sofia"', '"Sofia" | "Varna"')


def test_an_error_shows_in_place_until_it_is_mended(visit):
    page = visit()
    type_at_end(page, 3, ' "Varna"')
    expect(page.locator("#faults")).to_contain_text('places.clark:3:50 expected "," or "|"')
    expect(page.locator(".ace_gutter-cell.ace_error")).to_have_text("3")
    mark, word = (page.locator(name).last.bounding_box() for name in (".error-mark", ".ace_string:has-text('Varna')"))
    assert (mark["x"], mark["width"]) == pytest.approx((word["x"], word["width"]), abs=2)
    expect(phrases(page)).to_have_text(["Sofia", "Danube"])
    press(page, "Control+z")
    expect(page.locator("#faults")).to_be_empty()
    expect(page.locator(".error-mark, #text.stale")).to_have_count(0)


def test_an_annotation_shows_its_features_and_leads_to_its_rule(visit):
    page = visit()
    phrases(page).first.click()
    expect(page.locator("#inspector .features")).to_contain_text("sizelarge")
    page.locator("#text .token", has_text=re.compile("^to$")).click()
    page.locator("#inspector").get_by_role("button", name="journey").click()
    expect(page.locator("#file")).to_have_value("journeys.clark")
    expect(cursor_line(page)).to_have_text("2")


def test_a_review_is_saved_as_the_persons_own(visit, tmp_path):
    page = visit()
    phrases(page).last.click()
    page.get_by_label("New type").select_option("OrgNE")
    assert (tmp_path / "letter.xml").read_text() == LETTER
    page.get_by_role("button", name="Retype").click()
    expect(page.locator(".phrase.accepted[data-label=OrgNE]")).to_have_text("Danube")
    assert (tmp_path / "letter.xml").read_text() == LETTER.replace(
        "the Danube", 'the <np type="OrgNE" resp="#editor">Danube</np>'
    )


def test_a_review_by_keyboard_outlasts_the_page(visit):
    page = visit()
    press(page, "Alt+4", "n", "n", "a")
    expect(page.locator(".phrase.accepted")).to_have_text("Sofia")
    press(page, "n", "r")
    expect(page.locator(".phrase.rejected")).to_have_text("Danube")
    page.reload()
    expect(page.locator(".phrase.accepted, .phrase.rejected")).to_have_text(["Sofia", "Danube"])
    page.locator(".phrase.rejected").click()
    page.get_by_role("button", name="Withdraw").click()
    expect(page.locator(".phrase.cascade[data-label=LocNE]")).to_have_text("Danube")


def test_saving_refuses_a_file_that_changed_on_disk_and_loses_neither_text(visit, write):
    page = visit()
    type_at_end(page, 3, ' | "Varna"')
    theirs = PLACES.replace("Sofia", "ports")
    path = write("places.clark", theirs)
    press(page, "Control+s")
    page.get_by_role("button", name="Load from disk").click()
    expect(phrases(page)).to_have_text(["Danube", "ports"])
    press(page, "Alt+1", "Control+z")
    expect(phrases(page)).to_have_text(["Sofia", "Danube", "Varna"])
    assert path.read_text() == theirs


def test_bare_words_tell_why_no_rule_matched(visit):
    page = visit()
    page.locator("#text .token", has_text="Danube").last.click()
    miss = page.locator("#inspector .missed", has_text="river")
    expect(miss).to_contain_text("context")
    miss.get_by_role("button", name='"the"').click()
    expect(cursor_line(page)).to_have_text("6")


def test_the_stages_can_be_stepped_through(visit):
    page = visit()
    expect(phrases(page, "journey").locator(".phrase")).to_have_text("Sofia")
    press(page, "Alt+,", "Alt+,")
    expect(page.locator("#stage-name")).to_contain_text("after places")
    expect(page.locator("#text .phrase")).to_have_text(["Sofia", "Danube"])


def test_markup_in_a_corpus_stays_text(visit, write):
    markup = "<b id='made'>bold</b> &amp; <img id='made'>"
    escaped = markup.replace("&", "&amp;").replace("<", "&lt;")
    write("letter.xml", f'<text><p>{escaped} <np type="LocNE" n="{escaped}">Varna</np> {escaped}</p></text>')
    page = visit()
    expect(page.locator("#text")).to_have_text(f"{markup} Varna {markup}")
    phrases(page).click()
    expect(page.locator("#inspector")).to_contain_text(markup)
    press(page, "Alt+5")
    page.fill("#xpath", "//np")
    press(page, "Enter")
    expect(page.locator("#concordance")).to_contain_text(markup)
    expect(page.locator("#made")).to_have_count(0)


def test_the_reports_follow_unsaved_edits(visit, write):
    write("gold.xml", '<text><p>In <np type="LocNE">Sofia</np> or <np type="LocNE">Varna</np></p></text>')
    page = visit()
    press(page, "Alt+6")
    page.get_by_role("button", name="Evaluate").click()
    expect(page.locator("#evaluation .figures").first).to_contain_text("all100.050.066.7")
    expect(page.locator("#evaluation mark")).to_have_text("Varna")

    type_at_end(page, 3, ' | "Varna"')
    press(page, "Alt+7")
    page.select_option("#compared", "gold.xml")
    page.get_by_role("button", name="Compare").click()
    expect(page.locator("#changes summary")).to_have_text("city 1 added, 1 better")
    expect(page.locator("#changes .figures")).to_contain_text("+33.33")

    press(page, "Alt+5")
    page.fill("#xpath", "//np[@size]")
    press(page, "Enter")
    page.locator("#concordance").get_by_role("button", name="Varna").click()
    expect(page.locator("#text .phrase.chosen")).to_have_text("Varna")


def test_a_typed_grammar_on_pasted_text(visit, write):
    write("rivers.xtdl", 'river := sign & [NAME string].\nnile :> #n="Nile" -> river & [NAME #n].\n')
    page = visit()
    page.select_option("#cascade", "rivers.xtdl")
    page.select_option("#document", "")
    page.fill("#pasted", "Down the Nile")
    page.locator("#text .phrase", has_text="Nile").click()
    expect(page.locator("#inspector .matrix").last).to_have_text("rivernameNile")
    expect(page.locator("#inspector .review")).to_have_count(0)
    press(page, "Alt+2")
    expect(page.locator("#rules td").first).to_have_text("nile")
    press(page, "Alt+3")
    page.locator("#types").get_by_role("button", name="river").click()
    expect(page.locator("#type")).to_contain_text("A kind of sign")
    expect(page.locator("#type")).to_contain_text("NAMEstring")


def test_each_notation_is_highlighted(visit):
    cases = [
        ("a.clark", '<np>\\w</np> -> <"A#">, $city # why', {"string": '"A#"', "variable": "$city", "comment": "# why"}),
        ("a.clark", "@example in [Sofia] # 1", {"keyword": "@example", "example.match": "[Sofia]", "comment": None}),
        ("a.xtdl", 'r :> #n=";" ; why', {"entity.name.function": "r", "variable.parameter": "#n", "comment": "; why"}),
        ("a.mice", "np ==> nc#, det. % why", {"entity.name.function": "np", "comment": "% why"}),
        ("a.nert", "Match: <base~pani> {Name}", {"keyword": "Match:", "constant": "base~", "variable": "{Name}"}),
        ("a.xml", '<RE>"a",$b</RE>', {"string": '"a"', "variable": "$b"}),
        ("a.toml", 'file = "a#b" # why', {"variable": "file", "string": '"a#b"', "comment": "# why"}),
    ]
    page = visit()
    script = """async ([name, line]) => {
        const {newSession} = await import("/static/editor.js");
        return Object.fromEntries(newSession(name, line).getTokens(0).map((token) => [token.type, token.value.trim()]));
    }"""
    for name, line, expected in cases:
        found = page.evaluate(script, [name, line])
        assert {kind: found.get(kind) for kind in expected} == expected, line


def test_the_theme_follows_the_system_until_one_is_chosen(visit):
    page = visit()
    page.emulate_media(color_scheme="dark")
    expect(page.locator("#editor")).to_have_css("background-color", "rgb(23, 27, 33)")
    page.get_by_role("button", name="Light").click()
    expect(page.locator("#editor")).to_have_css("background-color", "rgb(255, 255, 255)")


def test_the_keyboard_can_leave_the_editor(visit):
    page = visit()
    press(page, "Alt+1", "Escape", "Tab", "Tab", "Tab")
    assert page.evaluate("!document.activeElement.closest('#editor')")
    expect(page.locator("#save")).to_be_disabled()
