//! The site in a real browser, from disk.

use serde_json::json;

use super::chromium::Chromium;
use super::{HOSTILE, awkward_shop};
use crate::common::Shop;

#[test]
#[ignore = "needs chromium"]
fn a_search_leads_from_element_to_file_to_program() {
    let shop = Shop::demo();
    shop.ndd("publish site").ok();
    let mut browser = Chromium::start();
    browser.open(&shop.path("site/index.html"));
    // By words, by an item's name, by abbreviations and with a slip.
    for typed in ["customer name", "CST-NAME", "cust nm", "custmer name"] {
        browser.search("zzzz");
        browser.sees(".menu", "Nothing fits.");
        browser.search(typed);
        browser.sees(".menu [aria-selected=true] b", "customer name");
    }
    browser.press("Enter");
    browser.sees("h1", "customer name");
    browser.click(".uses a", "prod/CUST.cpy");
    browser.sees("h1", "CUST.cpy");
    browser.sees("tr:target td:nth-child(4)", "CUST-NAME");
    browser.click("dd a", "CUSTINQ.cbl");
    browser.sees("h1", "CUSTINQ.cbl");
    browser.click("td a", "prod/CUST.cpy");
    browser.click(".bytes a[title^='CUST-NAME:']", "NAME");
    browser.sees("tr:target td:nth-child(4)", "CUST-NAME");

    browser.search("cust");
    browser.click(".menu .all", "results");
    browser.click("#results button", "program");
    browser.sees("#results .hit b", "CUSTINQ.cbl");
    browser.assert_quiet();
}

#[test]
#[ignore = "needs chromium"]
fn pages_fit_a_phone_turn_dark_and_print_light() {
    let shop = Shop::demo();
    shop.ndd("publish site").ok();
    let mut browser = Chromium::start();
    let phone = json!({"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": false});
    browser.call("Emulation.setDeviceMetricsOverride", phone);
    let file = super::page_of(&shop, "files/prod-cust-cpy_");
    for page in ["index.html", "compliance/index.html", "elements/customer-name.html", &file] {
        browser.open(&shop.path("site").join(page));
        assert_eq!(
            browser.value("document.documentElement.scrollWidth <= innerWidth"),
            true,
            "{page}"
        );
    }
    let ink = "getComputedStyle(document.body).color";
    let on_light = browser.value(ink);
    browser.click("button.theme", "");
    assert_ne!(browser.value(ink), on_light);
    browser.call("Emulation.setEmulatedMedia", json!({"media": "print"}));
    assert_eq!(browser.value(ink), on_light);
    assert_eq!(browser.value("document.forms[0].checkVisibility()"), false);
    browser.assert_quiet();
}

#[test]
#[ignore = "needs chromium"]
fn markup_in_a_name_is_found_and_shown_as_text() {
    let shop = awkward_shop();
    let mut browser = Chromium::start();
    browser.open(&shop.path("site/index.html"));
    browser.sees("h1", HOSTILE);
    browser.search("onerror");
    browser.click(".menu .all, .menu .hit", "screen");
    browser.wait_until("location.pathname.includes('/catalog/')");
    browser.sees("h1", HOSTILE);
    browser.search("constructor __proto__");
    browser.sees(".menu", "Nothing fits.");
    browser.search(HOSTILE);
    browser.sees(".menu .hit b", HOSTILE);
    assert_eq!(browser.value("document.querySelectorAll('img, body script').length"), 0);
    browser.assert_quiet();
}
