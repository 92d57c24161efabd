use proptest::string::string_regex;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;
use crate::naming::{learned, starter};

/// One entry a line. A name that ends in `{` opens a group, and `}` closes one.
fn layout(outline: &str) -> Layout {
    let (mut layout, mut open) = (Layout::default(), Vec::new());
    for word in outline.split_whitespace() {
        if word == "}" {
            open.pop();
            continue;
        }
        let (at, group) = (layout.entries.len() as u32, word.strip_suffix('{'));
        let kind = if group.is_some() { EntryKind::Group } else { EntryKind::Field };
        let entry = Entry::new(group.unwrap_or(word), kind, 1, at + 1);
        layout.entries.push(Entry {
            parent: open.last().copied(),
            is_item: group.is_none(),
            ..entry
        });
        open.extend(group.map(|_| at));
    }
    layout
}

fn bare_names(layout: &Layout, vocabulary: &Vocabulary) -> String {
    let affixes = FileAffixes::new(&Header::default(), layout, vocabulary);
    let bare = layout.items().map(|(_, item)| affixes.at(item.line).strip(&item.name));
    bare.collect::<Vec<_>>().join(" ")
}

/// The answer must be the same once every unknown token has been learned as a word.
#[track_caller]
fn check(outline: &str, expected: &str) {
    let (layout, vocabulary) = (layout(outline), starter::vocabulary());
    assert_eq!(bare_names(&layout, &vocabulary), expected);
    let key = crate::naming::key(outline);
    let unknown = key.split('-').filter(|token| vocabulary.is_strange(token));
    let words: Vec<_> = unknown.map(learned).collect();
    assert_eq!(bare_names(&layout, &vocabulary.with_words(&words)), expected);
}

#[test]
fn prefixes_come_off() {
    check("WS-CUST-ID ws_total LS-DCL-CUST-ID", "CUST-ID total CUST-ID");
    check("R{ :TAG:-CUST-ID (TAG)-CUST-NAME WS-:T:ZIP }", "CUST-ID CUST-NAME ZIP");
    check("R{ QZ-CUST-ID QZ-NEXT-MAP CUST-NAME }", "CUST-ID NEXT-MAP CUST-NAME");
    check("QZ-REC{ QZ-CUST-ID }", "CUST-ID");
    check("R{ EXP-CUST-ID EXP-CUST-NAME EXP-XREF-ACCT-ID }", "CUST-ID CUST-NAME ACCT-ID");
    check("A{ OLD-CUST-ID OLD-ZIP } B{ NEW-CUST-ID NEW-ZIP }", "CUST-ID ZIP CUST-ID ZIP");
    check("R{ A B QZ-CUST-ID QZ-ACCT-ID QZ-CARD-NO }", "A B CUST-ID ACCT-ID CARD-NO");
    check("DLYTRAN-REC{ DLYTRAN-ID DLYTRAN-AMT }", "TRAN-ID TRAN-AMT");
}

#[test]
fn words_stay_on() {
    for names in [
        "CUST-ID CUST-ACCT-ID CUST-CARD-NO",
        "LAST-ORDER-DT LAST-PAYMENT-DT LAST-INVOICE-DT",
        "TOT-ORD-AMT TOT-INV-AMT TOT-CLAIM-AMT",
        "ZEBRA-ID ZEBRA-NAME",
        "TAX-RATE TAX-AMT",
        "CURDATE-MM CURDATE-DD CURDATE-YY",
        "CHECK-IN CUST-ID",
        "WS- :TAG: É-É -",
    ] {
        check(&format!("ZEBRA-DATA{{ {names} }}"), names);
    }
}

#[test]
fn suffixes_come_off() {
    check("A{ CUST-ID-IN ZIP-IN } B{ CUST-ID-OUT ZIP-OUT }", "CUST-ID ZIP CUST-ID ZIP");
    check("R{ DUE-DT-YYYYMMDD CUST-DOB-MM-DD-YY END-DT-MM }", "DUE-DT CUST-DOB END-DT-MM");
}

#[test]
fn a_new_line_takes_the_affixes_of_its_record() {
    let layout = layout("A{ QZ-CUST-ID QZ-ZIP } B{ CUST-ID } WS-EMPTY{ }");
    let affixes = FileAffixes::new(&Header::default(), &layout, &starter::vocabulary());
    let prefixes: Vec<_> = (1..=7).map(|line| affixes.at(line).prefix.as_str()).collect();
    assert_eq!(prefixes, ["QZ-", "QZ-", "QZ-", "", "", "WS-", "WS-"]);
}

#[test]
fn a_prefix_that_runs_into_a_word_runs_into_no_other() {
    let layout = layout("DLYTRAN-REC{ DLYTRAN-ID DLYTRAN-CARD-NUM }");
    let affixes = FileAffixes::new(&Header::default(), &layout, &starter::vocabulary());
    let rules = &crate::lang::named("cobol").unwrap().conventions().names;
    let names = ["TRAN-ID", "CARD-NBR"].map(|mnemonic| affixes.at(3).dress(mnemonic, rules));
    assert_eq!(names, ["DLYTRAN-ID", "DLYTRAN-CARD-NBR"]);
}

#[test]
fn the_header_overrules_inference() {
    let header = Header { prefix: Some(String::new()), ..Header::default() };
    let affixes = FileAffixes::new(&header, &layout("R{ WS-A WS-B }"), &starter::vocabulary());
    assert_eq!(affixes.at(2), &Affixes::default());
}

#[test]
fn any_names_leave_something_after_their_affixes() {
    let config =
        Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let piece = "WS|CUST|DLYTRAN|DT|YYMMDD|IN|é|İ|[-_:()'$1]";
    let outline = string_regex(&format!("(({piece}){{1,6}}\\{{? (\\}} )?){{0,12}}")).unwrap();
    let vocabulary = starter::vocabulary();
    let result = TestRunner::new(config).run(&outline, |outline| {
        let layout = layout(&outline);
        let affixes = FileAffixes::new(&Header::default(), &layout, &vocabulary);
        for (_, item) in layout.items() {
            let bare = affixes.at(item.line).strip(&item.name);
            assert_eq!(bare.is_empty(), item.name.trim_matches('$').is_empty());
        }
        Ok(())
    });
    result.unwrap();
}
