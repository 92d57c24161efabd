//! A real editor, set up by the very lines of the manual.

use std::path::Path;
use std::process::Command;

use crate::audit::fixture::shop;
use crate::common::NDD;

const MANUAL: &str = include_str!("../../../docs/editors.md");

#[test]
#[ignore = "needs nvim 0.7 or later"]
fn neovim_shows_a_finding_and_applies_its_fix() {
    let shop = shop();
    let set_up = MANUAL.split("```lua\n").nth(1).and_then(|rest| rest.split("```").next());
    shop.write("init.lua", set_up.unwrap()).write("drive.lua", include_str!("drive.lua"));
    let sql =
        "CREATE TABLE t (\n  /* Größe 顧客 𐐀 */ cust_name CHAR(30), -- naïve\n  ord_qty INT);\n";
    let cobol = "       01  REC.\r\n           05  CUST-NAME VALUE 'Müller 𐐀' PIC X(30).\r\n";
    for (name, text, marked) in [("ö b.sql", sql, "CHAR(30)"), ("A.cpy", cobol, "PIC X(30)")] {
        let file = format!("src/dev/{name}");
        shop.write(&file, text);
        let inherited = std::env::var("PATH").unwrap();
        let path = format!("{}:{inherited}", Path::new(NDD).parent().unwrap().display());
        let mut nvim = Command::new("nvim");
        nvim.env_clear().envs(shop.environment()).env("PATH", path).current_dir(shop.path(""));
        nvim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", &file]);
        let shown = shop.run(nvim.args(["-c", "luafile drive.lua", "-c", "cquit"])).ok();
        assert_eq!(shown, format!("line 2: representation at {marked}\n"));
        assert_eq!(shop.read(&file), text.replace("(30)", "(35)"));
        assert!(shop.read(&format!("src/dev/dd_support/{name}.toml")).contains("customer name"));
    }
}
