"""The page of `explain --html`, in headless Chromium."""

import itertools
import os
import shutil
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from tool import SANITIZED, output, wait_until

pytestmark = pytest.mark.skipif(SANITIZED, reason="the page is the same in every build")


PHONE, TURNED, PROJECTOR = (360, 740), (740, 360), (1920, 1080)


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    switches = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    switches += " disable-component-update disable-sync" + " no-sandbox" * (os.geteuid() == 0)
    for switch in switches.split():
        options.add_argument(f"--{switch}")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


@pytest.fixture
def page(browser):
    def load(*words, step=None, screen=PROJECTOR, media=None):
        output(["explain", "--html", "page.html", *words])
        browser.get("about:blank")
        resize(browser, screen)
        # Without motion, the pattern is in its place as soon as a step is shown.
        media = {"prefers-reduced-motion": "reduce", **(media or {})}
        features = [{"name": name, "value": value} for name, value in media.items()]
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
        browser.get(Path("page.html").resolve().as_uri() + (f"#{step}" if step else ""))
        return browser

    yield load
    assert browser.get_log("browser") == []


def shown(browser, selector):
    return "".join(each(browser, selector, "e.textContent"))


def press(browser, keys):
    ActionChains(browser).send_keys(keys).perform()


def resize(browser, screen):
    metrics = {"width": screen[0], "height": screen[1], "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    browser.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")


def each(browser, selector, expression):
    """The value of a JavaScript expression for each element `e` that the selector finds."""
    script = f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})"
    return browser.execute_script(script, selector)


def boxes(browser, selector):
    return each(browser, selector, "e.getBoundingClientRect().toJSON()")


def style(browser, selector, name, part=""):
    return each(browser, selector, f"getComputedStyle(e, '{part}').{name}")


def smallest_font(browser, selector):
    return min(float(size.removesuffix("px")) for size in style(browser, selector, "fontSize"))


def in_view(browser, selector):
    [stage] = boxes(browser, "#stage")
    cells = boxes(browser, selector)
    return cells and all(stage["left"] <= c["left"] and c["right"] <= stage["right"] for c in cells)


def test_steps_show_the_border_as_prefix_and_suffix(page):
    browser = page("ababaca", "xababaca")
    press(browser, Keys.RIGHT * 5)
    assert "falls back from 3 to 1" in shown(browser, "#caption")
    assert shown(browser, "#upper .suffix") == shown(browser, "#lower .prefix") == "aba"
    assert shown(browser, ".row .unequal") == "cb"
    assert shown(browser, "#table-values :not(.unknown)") == "00123"
    browser.find_element("id", "next").click()
    assert shown(browser, "#upper .suffix") == "a"
    browser.find_element("id", "back").click()
    press(browser, Keys.LEFT)
    assert shown(browser, "#counter") == "4 / 16"
    press(browser, Keys.END)
    assert shown(browser, "#upper .found") == "ababaca"


def test_play_and_slider(page):
    browser = page("--concatenate", "--one-based", "a", "ba")
    browser.find_element("id", "play").click()
    wait_until(lambda: shown(browser, "#counter") == "3 / 3")
    assert shown(browser, "#play") == "Play"
    assert shown(browser, "#upper .found") == "a"
    slider = browser.find_element("id", "slider")
    left_end = slider.size["width"] // 2
    ActionChains(browser).click_and_hold(slider).move_by_offset(-left_end, 0).release().perform()
    assert shown(browser, "#counter") == "0 / 3"


def test_text_stays_text(page):
    hostile = "</script><script>document.title=1</script><!--<img/src=x>\"'&amp;\\"
    browser = page(hostile + "\x01\n", hostile + "\u2028\udcff")
    press(browser, Keys.END)
    assert shown(browser, "#lower") == hostile + "\\x01\\n"
    assert shown(browser, "#upper") == hostile + "U+2028\\xff"
    assert shown(browser, "#quoted-pattern") == hostile[:60] + "…"
    assert browser.title.startswith("Knuth")
    assert browser.find_elements("tag name", "img") == []


def test_a_single_character_has_no_steps(page):
    assert shown(page("a"), "#counter") == "0 / 0"


@pytest.mark.parametrize("screen", [PHONE, TURNED, (1024, 768), PROJECTOR])
def test_it_fits_the_screen(page, screen):
    browser = page("abab", "ab" * 200, screen=screen)
    press(browser, Keys.END)
    assert each(browser, "html", "e.scrollWidth - e.clientWidth") == [0]
    heading, button = boxes(browser, "#phase, #next")
    assert button["bottom"] - heading["top"] <= screen[1]


def test_it_follows_dark_mode(page):
    light, dark = (
        style(page("ab", media={"prefers-color-scheme": scheme}), "body", "backgroundColor")
        for scheme in ("light", "dark")
    )
    assert light != dark


@pytest.mark.parametrize("pattern", ["a" * 1100, "a\u2028"], ids=["numbers", "codes"])
def test_long_labels_stay_legible(page, pattern):
    browser = page(pattern, step=1100, screen=PHONE)
    assert smallest_font(browser, ".row > *") >= 12
    assert not any(each(browser, ".row > *", "e.scrollWidth > e.clientWidth"))


def test_it_grows_with_the_screen(page):
    browser = page("ababaca", "abababacaba")
    for screen, least in [(PROJECTOR, 15), ((3840, 2160), 30)]:
        resize(browser, screen)
        assert smallest_font(browser, "#positions > *, #plot text, p, button") >= least
        assert boxes(browser, "main")[0]["width"] > 0.9 * screen[0]
        assert boxes(browser, "#plot")[0]["bottom"] < screen[1]


def test_stepping_back_keeps_the_match_in_view(page):
    browser = page("abcdef", "abcdex" * 10, step=60, screen=PHONE)
    for _ in range(25):
        press(browser, Keys.LEFT)
        assert in_view(browser, "#lower > *")


def test_a_match_wider_than_the_screen_shows_its_end(page):
    browser = page("a" * 40, step=39, screen=PHONE)
    for _ in range(3):
        assert in_view(browser, "#stage .equal")
        press(browser, Keys.LEFT)


def test_turning_keeps_the_place(page):
    browser = page("abab", "ab" * 200, step=300, screen=PHONE)
    for screen in (TURNED, PROJECTOR, PHONE):
        resize(browser, screen)
        assert in_view(browser, "#lower > *")


def test_the_pattern_does_not_drift(page):
    browser = page("ab", "x" * 9996 + "ab", screen=PHONE)
    press(browser, Keys.END)
    for screen in (PHONE, (1366, 911)):
        resize(browser, screen)
        above, below = boxes(browser, "#stage .equal")
        assert above["left"] == pytest.approx(below["left"], abs=0.5)


def test_the_jump_after_an_occurrence_is_explained(page):
    browser = page("abra", "abracadabra", step=7)
    assert shown(browser, "#caption").endswith(
        "an occurrence at 0. Then the match goes on from 1, the pattern's longest border."
    )
    assert shown(browser, "#table-values .used") == "1"
    press(browser, Keys.END)
    assert shown(browser, "#caption").endswith("an occurrence at 7.")
    assert shown(browser, "#table-values .used") == ""


def test_the_plot_has_a_dot_for_each_step_on_the_line_of_its_length(page):
    browser = page("ababaca")
    levels = each(browser, "#plot .level", "e.getAttribute('y1')")
    dots = each(browser, "#plot .step", "e.getAttribute('cy')")
    assert [levels.index(dot) for dot in dots] == [0, 0, 1, 2, 3, 1, 0, 0, 1]
    assert len(boxes(browser, "#plot .fall")) == 2


def test_the_dots_of_a_long_trace_stay_apart_and_can_be_clicked(page):
    browser = page("abab", "abaab" * 200, step=700)
    dots = boxes(browser, "#plot .step")
    assert all(a["right"] < b["left"] for a, b in itertools.pairwise(dots))
    ActionChains(browser).click(browser.find_element("css selector", "#plot .now")).perform()
    assert shown(browser, "#counter").startswith("700 /")
    ActionChains(browser).move_by_offset(round(dots[1]["x"] - dots[0]["x"]), 0).click().perform()
    assert shown(browser, "#counter").startswith("701 /")


def test_the_pattern_has_positions_that_slide_with_it(page):
    browser = page("--one-based", "abc", "xxabc", step=6)
    assert shown(browser, "#lower-positions") == "123"
    numbers, cells = boxes(browser, "#lower-positions > *"), boxes(browser, "#lower > *")
    assert [number["left"] for number in numbers] == [cell["left"] for cell in cells]


def test_space_plays_whichever_button_has_the_focus(page):
    browser = page("ab", "ab" * 200)
    for button in ("next", "back"):
        browser.find_element("id", button).click()
        for label in ("Pause", "Play"):
            press(browser, Keys.SPACE)
            assert shown(browser, "#play") == label


def test_the_address_and_the_step_follow_each_other(page):
    browser = page("ababaca")
    visits = browser.execute_script("return history.length")
    press(browser, Keys.RIGHT * 5)
    wait_until(lambda: browser.current_url.endswith("#5"))
    assert browser.execute_script("return history.length") == visits
    browser.refresh()
    assert shown(browser, "#counter") == "5 / 8"
    for typed, step in [("2", 2), ("99", 8), ("nonsense", 0)]:
        browser.execute_async_script(
            "addEventListener('hashchange', () => arguments[1]()); location.hash = arguments[0]",
            typed,
        )
        assert shown(browser, "#counter") == f"{step} / 8"


def test_the_heading_quotes_whole_words_as_they_were_typed(page):
    browser = page("--bytes", "né à", "extraordinary " * 9, screen=PHONE)
    assert browser.find_element("id", "question").text == (
        f"The pattern “né à” in the text “{' '.join(['extraordinary'] * 4)}…”."
    )


def test_no_meaning_rests_on_colour(page):
    browser = page("ababaca", "ababacab", step=5, media={"forced-colors": "active"})
    signs = style(browser, "#upper > *", "content", "::after")
    assert signs == ["none", "none", '"~"', '"~"', '"~"', '"≠"', "none"]
    plain, _, suffix, *_ = style(browser, "#upper > *", "backgroundColor")
    assert suffix != plain
    assert style(browser, "#table-values .used", "borderStyle") == ["double"]
    assert style(browser, "#table-values .unknown", "fontSize") == ["0px"] * 2
    assert set(style(browser, "#plot .rise", "strokeDasharray")) == {"none"}
    assert "none" not in style(browser, "#plot .fall", "strokeDasharray")
    press(browser, Keys.END)
    assert style(browser, "#upper .found", "borderTopStyle", "::before") == ["solid"] * 7
