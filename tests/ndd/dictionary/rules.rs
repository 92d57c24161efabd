//! Names, classes, checks and groups.

use serde_json::json;

use super::{check_audit, copybook, each, element, kennel};
use crate::common::Shop;

#[test]
fn a_proposal_learns_its_words() {
    let shop = Shop::new();
    let proposed = shop.json(
        "element propose 'loading dock ramp slope' --prime 'loading dock' --group site \
         --prime-description 'Where lorries stop' --abbreviation 'loading dock=ldk' \
         --abbreviation slope=SLP --class-code measure --type packed --size 3 --scale 1",
    );
    assert_eq!(proposed["mnemonic"], "LDK-RAMP-SLP");
    assert_eq!(shop.json("group show site")["description"], "Where lorries stop");
    assert_eq!(shop.json("class show slope")["code"], "measure");
    assert_eq!(shop.json("element propose LDK-FLOOR-SLP")["attributes"]["scale"], 1);
    assert_eq!(
        each(&shop.json("group show 'loading dock'")["members"], "mnemonic"),
        ["LDK-FLOOR-SLP", "LDK-RAMP-SLP"]
    );
}

#[test]
fn what_breaks_a_rule_is_refused_with_a_way_out() {
    let shop = kennel();
    shop.ndd("element propose 'widget name'").ok();
    let before = shop.ndd("export").ok();
    for (arguments, code, message) in [
        ("name", 1, "needs a prime word and a class word"),
        ("'kennel name'", 1, "ndd element change \"kennel name\""),
        ("'widgets name'", 1, "--abbreviation widgets=ABBR"),
        ("'gadget name' --abbreviation gadget=KNL", 1, "standard abbreviation of kennel"),
        ("'gadget name' --abbreviation name=NM", 1, "not a new word"),
        ("'gadget name' --alias doghouse", 1, "already kennel name"),
        ("'gadget name' --size 32768", 1, "1 to 32767"),
        ("'gadget name' --type packed --size 19", 1, "1 to 18"),
        ("'gadget name' --type bits --size 4097", 1, "1 to 4096"),
        ("'gadget name' --type hex --size 17", 1, "1 to 16"),
        ("'gadget name' --scale 2", 1, "has no scale"),
        ("'gadget amount' --size 3 --scale 4", 1, "scale of 4"),
        ("'gadget amount' --varying", 1, "cannot be varying"),
        ("'gadget amount' --default 1.234", 1, "does not fit"),
        ("'gadget amount' --range-low 10 --range-high 9", 2, "10 is above 9"),
        ("'gadget code' --size 1 --code AB=two", 1, "does not fit"),
        ("'gadget code' --code A=one --default B", 1, "not one of the codes"),
        ("'gadget code' --code A=one --code A=two", 2, "listed twice"),
        ("'gadget name' --screen-format 'X(3'", 2, "repeat count"),
        ("'gadget name' --template 'cobol=05 A PIC X(SIZE).'", 1, "has no NAME"),
        ("'gadget name' --template 'cobol=05 NAME PIC X(SIZ).'", 1, "cannot be read back"),
        (&format!("'gadget name' --description {}", "x".repeat(401)), 1, "10 lines of 40"),
    ] {
        shop.ndd(&format!("element propose {arguments}")).fails(code, message);
    }
    assert_eq!(shop.ndd("export").ok(), before);
    shop.ndd("element propose 'widgets name' --abbreviation widgets=WDGTS").ok();
}

#[test]
fn a_doubtful_abbreviation_takes_the_meaning_that_its_place_asks_for() {
    let shop = Shop::new();
    assert_eq!(shop.json("element propose CST-LEGAL-NM")["name"], "customer legal name");
    assert_eq!(shop.json("element propose PART-CST")["name"], "part cost");
}

#[test]
fn a_change_is_told_without_what_only_follows_from_it() {
    let shop = kennel();
    let told = |options: &str| {
        let text = shop.ndd(&format!("element change KNL-NAME {options}")).ok();
        text.lines().skip(1).map(|line| line.trim().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(told("--size 40"), ["type: alphanumeric 35 -> alphanumeric 40"]);
    assert_eq!(told("--screen-format 'U(40)'")[1], "screen format: X(35) -> U(40)");
    let lines = told("--type packed");
    assert!(lines.len() == 2 && lines[1].contains("screen format"), "{lines:?}");
}

#[test]
fn templates_give_way_when_they_no_longer_fit() {
    let shop = Shop::new();
    shop.ndd(
        "class set tag --size 8 --template 'cobol=05 NAME pic x(SIZE).' --template 'sql=NAME DATE'",
    )
    .ok();
    let check = |command: &str, cobol: &str, sql: &str| {
        let shown = shop.json(&format!("element {command}"));
        let declarations =
            each(&element(&shop, shown["name"].as_str().unwrap())["languages"], "declaration");
        assert!(
            declarations[0].contains(cobol) && declarations[3].contains(sql),
            "{declarations:?}"
        );
    };
    check("propose 'widget tag'", "pic x(8)", "DATE");
    check("change 'widget tag' --size 10", "pic x(10)", "CHAR(10)");
    check("change 'widget tag' --varying", "49", "VARCHAR(10)");
    check(
        "propose 'gadget tag' --type packed --size 5 --scale 2 --signed",
        "COMP-3",
        "DECIMAL(5,2)",
    );
    check("propose 'gadget amount' --size 7 --scale 0", "S9(7) COMP-3", "DECIMAL(7");
    check("change 'gadget amount' --signed n", "PIC 9(7) COMP-3", "DECIMAL(7");
}

#[test]
fn the_classes_of_the_method_can_be_entered_as_printed() {
    let shop = Shop::new();
    shop.ndd(
        "class set address --code text --type alphanumeric --size 30 --size-type bytes \
         --justification L --varying F --screen-format 'x(n)' --report-format 'x(n)' --default null \
         --occurs 1 --template 'COBOL=05 NAME pic x(SIZE).' --template 'PL1=5 NAME char(SIZE);' \
         --template 'C=char NAME[SIZE];' --template 'SQL=NAME char(SIZE),'",
    )
    .ok();
    shop.ndd(
        "class set date --code date --type binary --size-type bytes --precision S --scale 0 \
         --sign N --rounded Y --screen-format MM/DD/YYYY --report-format MM/DD/YYYY --default null \
         --occurs 1 --template 'COBOL=05 NAME comp-2.' --template 'PL1=5 NAME bin(31);' \
         --template 'C=long int NAME;' --template 'SQL=NAME datetime,'",
    )
    .ok();
    let declarations = |name: &str| {
        each(&shop.json(&format!("element propose '{name}'"))["languages"], "declaration")
    };
    assert_eq!(declarations("widget address")[2], "char widge_addr[30];");
    assert_eq!(declarations("widget date")[0], "05 WIDGE-DT comp-2.");
    copybook(&shop, "dev/W.cpy", &["WIDGE-DT COMP-2", "WIDGE-ADDR PIC X(30)"]);
    check_audit(&shop, "dev/W.cpy", &["proposed", "proposed"], 100.0);
}

#[test]
fn a_new_abbreviation_renames_elements_and_loses_no_item() {
    let shop = kennel();
    shop.ndd("element propose 'kennel doorbell name'").ok();
    shop.ndd("element approve --all").ok();
    copybook(&shop, "dev/K.cpy", &["KNL-NAME PIC X(35)", "KNL-DOORB-NAME PIC X(35)"]);
    check_audit(&shop, "dev/K.cpy", &[], 100.0);

    shop.ndd("word set kennel CUST").fails(1, "standard abbreviation of customer");
    shop.ndd("word set kennel KENL").ok();
    assert_eq!(shop.json("word set doorbell BELL")["renamed"], json!(["kennel doorbell name"]));
    let renamed = element(&shop, "KNL-DOORB-NAME");
    assert_eq!(json!([renamed["mnemonic"], renamed["version"]]), json!(["KENL-BELL-NAME", 1]));
    check_audit(&shop, "dev/K.cpy", &["name", "name"], 100.0);

    shop.ndd("element propose 'kennel gong name' --alias KENL-RING-NAME").ok();
    shop.ndd("word set doorbell RING").fails(1, "already kennel gong name");
    assert_eq!(shop.json("word show doorbell")["words"][0]["abbreviation"], "BELL");
    shop.ndd("word remove doorbell").fails(1, "is a word of kennel doorbell name");
}

#[test]
fn the_order_of_words_is_a_setting() {
    let shop = kennel();
    shop.ndd("word order class-prime-qualifier").ok();
    assert_eq!(shop.json("element propose 'kennel gate code'")["mnemonic"], "CD-KNL-GATE");
    assert_eq!(element(&shop, "KNL-GATE-CD")["name"], "code kennel gate");
    let members = each(&shop.json("group show kennel")["members"], "name");
    assert!(
        ["code kennel gate", "kennel name"].iter().all(|name| members.contains(&name.to_string()))
    );
}

#[test]
fn a_group_keeps_its_members_in_place() {
    let shop = kennel();
    shop.ndd("element propose 'widget name'").ok();
    shop.ndd("group add KNL 'widget name' --occurs 2").ok();
    shop.ndd("group drop kennel 'kennel comment' 'kennel balance amount'").ok();
    let group = shop.json("group set 'boarding house' --first KNL-NBR,'kennel status code'");
    let expected = [
        "kennel number",
        "kennel status code",
        "kennel name",
        "kennel phone number",
        "widget name",
    ];
    assert_eq!(each(&group["members"], "name"), expected);
    assert_eq!(
        json!([group["members"][3]["occurs"], group["members"][4]["occurs"]]),
        json!([3, 2])
    );
    shop.ndd("group drop kennel KNL-NBR").fails(1, "part of a key");
    shop.ndd("group set kennel --key 'widget name'").fails(1, "single-valued");
    shop.ndd("group remove kennel").fails(1, "group of the prime word kennel");
    shop.ndd("group show cattery").fails(1, "no group or prime word");
}
