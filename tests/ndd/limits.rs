//! The limits on source, each refused by name under a cap on memory.

use std::process::Command;

use crate::common::{NDD, Outcome, Shop};

/// `ndd layout` in 1 GiB of address space. A second file puts the reading on the pool's threads.
fn capped(shop: &Shop, name: &str) -> Outcome {
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -v 1048576 && exec \"$0\" layout \"$1\" \"$1\"", NDD, name]);
    command.env_clear().envs(shop.environment()).env("RAYON_NUM_THREADS", "2");
    shop.run(command.current_dir(shop.path("")))
}

#[track_caller]
fn check(shop: &Shop, name: &str, limit: &str) {
    let said = capped(shop, name).exits(1).stdout;
    assert!(said.lines().any(|line| line.contains("limit") && line.contains(limit)), "{said:.900}");
}

#[test]
fn a_file_over_64_mib_is_not_read() {
    let shop = Shop::empty();
    for name in ["a.cpy", "a.pli", "a.h", "a.sql", "a.iol"] {
        std::fs::File::create(shop.path(name)).unwrap().set_len(8 << 30).unwrap();
        capped(&shop, name).fails(2, "the limit of 64 MiB a file");
    }
}

#[test]
fn parentheses_nest_128_deep() {
    let shop = Shop::empty();
    for (name, before, inside, after) in [
        ("a.pli", " DCL ", "A", " CHAR(1);"),
        ("b.pli", " DCL A CHAR(", "1", ");"),
        ("a.h", "int ", "a", ";"),
        ("b.h", "char a[", "1", "];"),
        ("a.sql", "CREATE TABLE t (a INT DEFAULT ", "1", ");"),
        ("a.iol", "IOLIST A[", "1", "]"),
        ("a.cpy", "78 A VALUE ", "1", "."),
    ] {
        let nest =
            |depth| format!("{before}{}{inside}{}{after}\n", "(".repeat(depth), ")".repeat(depth));
        capped(shop.write(name, nest(120)), name).ok();
        check(shop.write(name, nest(20_000)), name, "128");
    }
}

#[test]
fn declarations_nest_128_deep() {
    let shop = Shop::empty();
    let c = |depth| format!("{}int x;{}", "struct {".repeat(depth), "} s;".repeat(depth));
    let pli = |depth| {
        let levels: String = (1..=depth).map(|level| format!(" {level} A,\n")).collect();
        format!(" DCL{levels} {} B BIT;\n", depth + 1)
    };
    capped(shop.write("a.h", c(128)), "a.h").ok();
    capped(shop.write("a.pli", pli(127)), "a.pli").ok();
    check(shop.write("a.h", c(129)), "a.h", "128");
    check(shop.write("a.pli", pli(200)), "a.pli", "128");
    check(shop.write("a.cpy", "       01 A.\n       50 B PIC X.\n"), "a.cpy", "49 levels");
}

/// An ending, an include statement and a comment.
const INCLUDES: [[&str; 3]; 3] = [
    ["cpy", "       COPY M@.\n", "      *@\n"],
    ["pli", " %INCLUDE M@;\n", " /*@*/\n"],
    ["h", "#include \"M@.h\"\n", "/*@*/\n"],
];

/// Files that each include the next `times` times. The last is a comment of `bytes`.
fn chain(shop: &Shop, language: [&str; 3], files: usize, times: usize, bytes: usize) -> String {
    let [ending, statement, comment] = language;
    for at in 0..files {
        let next = statement.replace('@', &(at + 1).to_string());
        shop.write(&format!("M{at}.{ending}"), next.repeat(times));
    }
    shop.write(&format!("M{files}.{ending}"), comment.replace('@', &"x".repeat(bytes)));
    format!("M0.{ending}")
}

#[test]
fn includes_nest_64_deep() {
    let shop = Shop::empty();
    for include in INCLUDES {
        capped(&shop, &chain(&shop, include, 64, 1, 1)).ok();
        check(&shop, &chain(&shop, include, 65, 1, 1), "64 nested includes");
    }
}

#[test]
fn includes_that_multiply_count_towards_the_size() {
    let shop = Shop::empty();
    for include in INCLUDES {
        check(&shop, &chain(&shop, include, 40, 2, 1 << 20), "64 MiB");
    }
}

#[test]
fn definitions_that_list_nothing_are_limited_too() {
    let shop = Shop::empty();
    let aliases: String = (0..20_001).map(|at| format!(" DEFINE ALIAS T{at} PTR;\n")).collect();
    check(shop.write("a.pli", aliases), "a.pli", "20000 defined types");
    let replace = format!("       REPLACE =={}== BY ==B==.\n", "A-LONG-NAME\n       ".repeat(6000));
    check(shop.write("a.cpy", replace), "a.cpy", "64 KiB");
    let macros = format!("#define A {}\n", ";".repeat(50_000)).repeat(41);
    check(shop.write("a.h", macros), "a.h", "definitions of macros");
}
