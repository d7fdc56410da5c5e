"""The page of `explain --html`, in headless Chromium."""

import os
import shutil
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from tool import SANITIZED, output, wait_until

pytestmark = pytest.mark.skipif(SANITIZED, reason="the page is the same in every build")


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
    def load(*words):
        output(["explain", "--html", "page.html", *words])
        browser.get(Path("page.html").resolve().as_uri())
        return browser

    yield load
    assert browser.get_log("browser") == []


def shown(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent).join('')"
    return browser.execute_script(script, selector)


def press(browser, keys):
    ActionChains(browser).send_keys(keys).perform()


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
    assert browser.find_element("id", "plot-falls").get_attribute("d") == "M4 4L5 6M5 6L6 7"


def test_play_and_slider(page):
    browser = page("--concatenate", "--one-based", "a", "ba")
    browser.find_element("id", "play").click()
    wait_until(lambda: shown(browser, "#counter") == "3 / 3")
    assert shown(browser, "#play") == "Play"
    assert shown(browser, "#upper .found") == "a"
    slider = browser.find_element("id", "slider")
    ActionChains(browser).click_and_hold(slider).move_by_offset(-250, 0).release().perform()
    assert shown(browser, "#counter") == "0 / 3"


def test_text_stays_text(page):
    hostile = "</script><script>document.title=1</script><!--<img/src=x>\"'&amp;\\"
    browser = page(hostile + "\x01\n", hostile + "\u2028\udcff")
    press(browser, Keys.END)
    assert shown(browser, "#lower") == hostile + "\\x01\\n"
    assert shown(browser, "#upper") == hostile + "U+2028\\xff"
    assert browser.title.startswith("Knuth")
    assert browser.find_elements("tag name", "img") == []


def test_a_single_character_has_no_steps(page):
    assert shown(page("a"), "#counter") == "0 / 0"


def test_it_fits_a_phone_and_follows_dark_mode(page):
    browser = page("abab", "ab" * 200)
    phone = {"width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    press(browser, Keys.END)
    assert browser.execute_script("return document.documentElement.scrollWidth") == 360
    body = browser.find_element("tag name", "body")
    light = body.value_of_css_property("background-color")
    dark = [{"name": "prefers-color-scheme", "value": "dark"}]
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": dark})
    assert body.value_of_css_property("background-color") != light
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
