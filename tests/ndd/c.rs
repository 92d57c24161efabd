//! C, through the binary and against gcc.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::process::Command;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use crate::common::Shop;
use crate::languages::{layout, outline};

/// The entries of the first file, as `name@offset+size`.
#[track_caller]
fn check(shop: &Shop, arguments: &str, expected: &str) {
    let file = layout(shop, arguments);
    assert_eq!((file["language"].as_str(), &*outline(&file)), (Some("c"), expected));
}

#[test]
fn a_header_is_told_by_its_content() {
    for name in ["STOCK", "stock.h", "STOCK.H", "stock.inc"] {
        let shop = Shop::empty();
        shop.write(
            name,
            "/* Stock */\r\nstruct stock {\r\n\tchar code[3];\r\n\tint qty;\r\n};\r\n",
        );
        check(&shop, name, "stock@0+8 code@0+3 qty@4+4");
    }
}

#[test]
fn a_type_comes_from_an_included_header_or_is_unknown() {
    let shop = Shop::empty();
    shop.write("lib/money.h", "typedef long money_t;\nstruct theirs { int a; };\n");
    shop.write(
        "pay.h",
        "#include <stdio.h>\n#include \"money.h\"\nstruct pay { char c; money_t amt; };\n",
    );
    check(&shop, "pay.h -I lib", "pay@0+16 c@0+1 amt@8+8");
    let file = &shop.json("layout pay.h")["files"][0];
    assert_eq!(
        (&file["problems"][0]["kind"], &file["problems"][0]["line"]),
        (&json!("include"), &json!(2))
    );
    assert_eq!([&file["items"][0]["size"], &file["items"][2]["size"]], [&Value::Null; 2]);
}

#[test]
fn a_harvested_header_audits_clean_and_a_drifted_one_does_not() {
    let shop = Shop::new();
    let header = "struct customer {\n    char cust_name[36]; /* As on the invoice */\n    char cust_stat_cd;\n    \
                  unsigned char cust_age_cnt;\n    unsigned cust_vip_ind : 1;\n    _Bool cust_new_ind;\n    \
                  long double cust_risk_pct;\n    char *cust_note_text;\n    wchar_t cust_kana_name[9];\n};\n";
    shop.write("src/prod/cust.h", header).ndd("harvest --approve").ok();
    assert_eq!(shop.json("audit prod")["summary"]["percent"], 100.0);
    let element = shop.ndd("element show 'customer name'").ok();
    assert!(element.contains("As on the invoice") && element.contains("X(35)"), "{element}");

    shop.write(
        "src/dev/mail.h",
        "#define LEN 30\nstruct mail {\n    char cust_name[LEN + 1];\n};\n",
    );
    let finding = &shop.json("audit dev")["files"][0]["findings"][0];
    let facts = ["line", "code", "found", "expected"].map(|key| finding[key].clone());
    assert_eq!(facts, [json!(3), json!("representation"), json!("char[31]"), json!("char[36]")]);
}

#[derive(Debug, Default)]
struct Tally {
    headers: usize,
    structs: usize,
    members: usize,
    /// What gcc contradicts, and what ndd has no answer for.
    differences: Vec<String>,
}

fn gcc(shop: &Shop, arguments: &[&str]) -> crate::common::Outcome {
    shop.run(Command::new("gcc").args(arguments).current_dir(shop.path("")))
}

/// Assertions of the size of each struct of a header, and of the offset and size of its members.
/// `text` is the header after gcc's preprocessor, which tells how each struct is to be named.
fn assertions(items: &[Value], text: &str, tally: &mut Tally) -> String {
    let (mut code, mut whole, mut path) = (String::new(), None, Vec::<String>::new());
    let words: Vec<_> = text
        .split(|it: char| !it.is_alphanumeric() && it != '_')
        .filter(|it| !it.is_empty())
        .collect();
    let tagged = words.windows(2).filter(|pair| ["struct", "union"].contains(&pair[0]));
    let tags: BTreeMap<_, _> = tagged.map(|pair| (pair[1], pair[0])).collect();
    for item in items {
        let (name, level) =
            (item["name"].as_str().unwrap_or(""), item["level"].as_u64().unwrap() as usize);
        let (offset, size) = (&item["offset"], &item["size"]);
        let mut assert = |fact: String| _ = writeln!(code, "_Static_assert({fact}, \"{fact}\");");
        if level == 1 {
            let named =
                tags.get(name).map_or(format!("__typeof__({name})"), |tag| format!("{tag} {name}"));
            whole = Some(named)
                .filter(|_| item["kind"] == "group" && !name.is_empty() && item["occurs"] == 1);
            tally.structs += usize::from(whole.is_some());
            whole.iter().for_each(|whole| assert(format!("sizeof({whole}) == {size}")));
            continue;
        }
        path.truncate(level - 2);
        let is_array = item["occurs"] != 1 || text.contains(&format!("{name}[1]"));
        path.push(match (name, item["kind"] == "group" && is_array) {
            ("", _) => String::new(),
            (_, is_array) => format!(".{name}{}", if is_array { "[0]" } else { "" }),
        });
        let Some(whole) =
            whole.as_ref().filter(|_| !name.is_empty() && item["type"]["category"] != "bits")
        else {
            continue;
        };
        let member = format!("{}.{name}", path[..level - 2].concat());
        tally.members += 1;
        assert(format!("__builtin_offsetof({whole}, {}) == {offset}", &member[1..]));
        if item["occurs"] != 0 && size != 0 {
            assert(format!("sizeof((({whole} *) 0)[0]{member}) == {size} * {}", item["occurs"]));
        }
    }
    let names = items.iter().filter_map(|item| item["name"].as_str());
    names.map(|name| format!("#undef {name}\n")).collect::<String>() + &code
}

/// A header that gcc does not take by itself is passed over.
fn compare(shop: &Shop, header: &str, directories: &str, tally: &mut Tally) {
    let include = format!("#include \"{header}\"\n");
    let preprocessed = gcc(shop.write("check.c", &include), &["-E", "-P", "check.c"]);
    if gcc(shop, &["-fsyntax-only", "-w", "check.c"]).code != Some(0) {
        return;
    }
    let file = &shop.json(&format!("layout {header} --language c {directories}"))["files"][0];
    let code = assertions(file["items"].as_array().unwrap(), &preprocessed.stdout, tally);
    let said =
        gcc(shop.write("check.c", include + &code), &["-fsyntax-only", "-w", "check.c"]).stderr;
    let errors = said.lines().filter(|line| line.contains("error")).map(str::to_owned);
    let problems = file["problems"].as_array().unwrap().iter().map(Value::to_string);
    tally.differences.extend(problems.chain(errors).map(|it| format!("{header}: {it}")));
    tally.headers += 1;
}

const SYSTEM_HEADERS: &str = "aio.h dirent.h elf.h glob.h grp.h netdb.h pwd.h regex.h utmpx.h \
    net/if.h netinet/in.h netinet/ip.h netinet/tcp.h netinet/ip6.h linux/bpf.h linux/cdrom.h \
    linux/ethtool.h linux/input.h linux/perf_event.h linux/usb/ch9.h linux/videodev2.h";

/// `NDD_C_HEADERS` may name other headers, from /usr/include.
#[test]
#[ignore = "needs gcc, and the headers of glibc and Linux"]
fn system_headers_are_laid_out_as_by_gcc() {
    let shop = Shop::empty();
    let search = gcc(&shop, &["-E", "-v", "-x", "c", "/dev/null"]).stderr;
    let list = search.lines().skip_while(|line| !line.contains("<...>")).skip(1);
    let directories: String =
        list.take_while(|line| line.starts_with(' ')).map(|line| format!(" -I{line}")).collect();
    let mut tally = Tally::default();
    for header in std::env::var("NDD_C_HEADERS").unwrap_or(SYSTEM_HEADERS.into()).split_whitespace()
    {
        compare(&shop, &format!("/usr/include/{header}"), &directories, &mut tally);
    }
    println!("{} headers, {} structs, {} members", tally.headers, tally.structs, tally.members);
    assert!(tally.structs >= 50 && tally.differences.is_empty(), "{tally:#?}");
}

/// Members of every kind that has a rule of its own; `@` stands for the name.
fn members() -> impl Strategy<Value = String> {
    let attribute = || {
        select(
            &[
                "",
                "",
                "",
                "",
                "__attribute__((packed))",
                "__attribute__((aligned(8)))",
                "__attribute__((packed, aligned(2)))",
            ][..],
        )
    };
    let base = select(
        &[
            "char",
            "short",
            "int",
            "long",
            "long double",
            "void *",
            "wide_t",
            "loose_t",
            "enum small",
        ][..],
    );
    let bound = select(&["", "", "[3]", "[2][LEN]"][..]);
    let plain = (base, bound)
        .prop_map(|(base, bound)| format!("{base} @{}", if base == "wide_t" { "" } else { bound }));
    let unit = select(&[("unsigned char", 8), ("short", 16), ("int", 32), ("long long", 64)][..]);
    let bits = (unit, 0..64, 0..5).prop_map(|((base, most), width, unnamed)| match unnamed {
        0 => format!("{base} : {}", width % 3),
        _ => format!("{base} @ : {}", width % most + 1),
    });
    let member = (prop_oneof![plain, bits], attribute())
        .prop_map(|(member, attribute)| format!("{member} {attribute};\n"));
    let member = member.prop_recursive(2, 8, 3, move |inner| {
        let parts = (
            select(&["struct", "union"][..]),
            prop::collection::vec(inner, 1..4),
            attribute(),
            select(&["", "@", "@[2]"][..]),
        );
        parts.prop_map(|(keyword, members, attribute, name)| {
            format!("{keyword} {{\n{}}} {attribute} {name}; char @;\n", members.concat())
        })
    });
    (prop::collection::vec(member, 1..7), attribute())
        .prop_map(|(members, attribute)| format!("{{\n{}char @; }} {attribute}", members.concat()))
}

#[test]
#[ignore = "needs gcc"]
fn random_structs_are_laid_out_as_by_gcc() {
    let mut header = String::from(
        "#define LEN (1 + 2)\ntypedef int wide_t __attribute__((aligned(16)));\n\
         typedef long loose_t __attribute__((aligned(2)));\nenum __attribute__((packed)) small { A = 300 };\n",
    );
    let (mut runner, strategy) = (TestRunner::deterministic(), members());
    for (_, pack) in (0..1000).zip(["", "1", "", "2", "", "4", "8"].iter().cycle()) {
        let body = strategy.new_tree(&mut runner).unwrap().current();
        writeln!(header, "#pragma pack({pack})\nstruct @ {body};").unwrap();
    }
    let named = header
        .split('@')
        .enumerate()
        .map(|(at, part)| if at == 0 { part.into() } else { format!("n{at}{part}") });
    let (shop, mut tally) = (Shop::empty(), Tally::default());
    compare(shop.write("random.h", named.collect::<String>()), "random.h", "", &mut tally);
    assert!(tally.structs == 1000 && tally.differences.is_empty(), "{tally:#?}");
}
