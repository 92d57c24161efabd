//! A made-up shop's copybooks, the same bytes each time.
//!
//! A folder has 100 files, and a file 100 items. There are five names for each file, so a name is
//! in about 20 files, and one item in ten has not the usual size for its name.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use fastrand::Rng;

use crate::Result;

const FILES_A_FOLDER: usize = 100;
const ITEMS_A_FILE: usize = 100;
/// Well below the number that the words can make, so that drawing distinct ones ends soon.
const MOST_NAMES: usize = 500_000;

const PRIMES: &str = "ACCT AGT ASSET BANK BATCH BRNCH CARD CARR CLAIM CLIENT CNTRCT CUST DEPT EMP \
    FUND INV ITEM LDGR LOAN MBR MERCH ORD POL PROD PYMT STMT TRAN VEND";
const QUALIFIERS: &str = "ACTUAL ADDL ADJ ADV ALLOC ALT ANNUAL AUTH AVAIL AVG BASE BEGIN BILL \
    BONUS CALC CANCEL CASH CLOSE CREDIT CURR DAILY DEBIT DUE EFF END EST FINAL FIRST GROSS HOME \
    LAST LOCAL MAIL MAX MIN NET NEXT OPEN ORIG PAID PREV PRIM RETAIL SALES TAX";
/// Each class word with its usual picture and an odd one.
const CLASSES: &[(&str, &str, &str)] = &[
    ("ADDR", "X(40)", "X(32)"),
    ("AMT", "S9(11)V99 COMP-3", "S9(9)V99 COMP-3"),
    ("CD", "X(3)", "X(5)"),
    ("CNT", "S9(9) COMP", "S9(4) COMP"),
    ("DATE", "9(8)", "X(10)"),
    ("DESC", "X(60)", "X(40)"),
    ("ID", "X(12)", "9(12)"),
    ("IND", "X", "9"),
    ("NAME", "X(30)", "X(20)"),
    ("NBR", "9(10)", "9(6)"),
    ("PCT", "S9(3)V9(4) COMP-3", "S9(3)V99"),
    ("QTY", "S9(9) COMP-3", "S9(5)"),
];

pub fn write(directory: &Path, files: usize) -> Result<()> {
    let mut random = Rng::with_seed(5_418_957);
    let names = names(&mut random, (files * 5).min(MOST_NAMES));
    for number in 0..files {
        let mut text = format!("      * Layout of record {number}\n       01  L{number:06}-REC.\n");
        let mut taken = BTreeSet::new();
        while taken.len() < ITEMS_A_FILE {
            let (name, class) = &names[random.usize(..names.len())];
            if taken.insert(name) {
                let (_, usual, odd) = CLASSES[*class];
                let picture = if random.u8(..10) == 0 { odd } else { usual };
                writeln!(text, "           05  {name:<30} PIC {picture}.")?;
            }
        }
        let folder = directory.join(format!("copy{:04}", number / FILES_A_FOLDER));
        fs::create_dir_all(&folder)?;
        fs::write(folder.join(format!("L{number:06}.cpy")), text)?;
    }
    Ok(())
}

/// A prime word, two qualifiers and a class word, with the index of the class.
fn names(random: &mut Rng, count: usize) -> Vec<(String, usize)> {
    let [primes, qualifiers] =
        [PRIMES, QUALIFIERS].map(|words| Vec::from_iter(words.split_whitespace()));
    let mut names = BTreeSet::new();
    while names.len() < count {
        let [prime, first, second] =
            [&primes, &qualifiers, &qualifiers].map(|words| words[random.usize(..words.len())]);
        let class = random.usize(..CLASSES.len());
        if first != second {
            names.insert((format!("{prime}-{first}-{second}-{}", CLASSES[class].0), class));
        }
    }
    Vec::from_iter(names)
}
