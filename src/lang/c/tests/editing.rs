use super::*;
use crate::lang::{Change, LineContent, Record, RecordField, Target};
use crate::model::Result;

const CHANGE: Change = Change { name: Some("cust_name"), declaration: Some("char x[36];") };

fn rewritten(text: &str, change: Change) -> Result<String> {
    with(text, |input, layout| {
        Ok(C.rewrite(input, layout, Target::Item(index_of(layout, "b")), change)?.apply(text))
    })
}

#[test]
fn only_the_declaration_changes() {
    for (old, new) in [
        (
            "struct s {\n\tlong    b;             /* kept */\n};\n",
            "struct s {\n\tchar    cust_name[36]; /* kept */\n};\n",
        ),
        ("extern volatile int *b[2][N];", "extern volatile char cust_name[2][N][36];"),
        ("char a, b[4][31], c;", "char a, cust_name[4][36], c;"),
        ("static int a, b, *c;", "static int a; static char cust_name[36]; static int *c;"),
        ("int b, /* b */\n    c;", "char cust_name[36]; /* b */\n    int c;"),
        ("typedef char t[5];\nt b[2];", "typedef char t[5];\nchar cust_name[2][36];"),
        (
            "struct s { unsigned b : 3; }; struct s v;",
            "struct s { char cust_name[36]; }; struct s v;",
        ),
        ("int*b;", "char cust_name[36];"),
    ] {
        assert_eq!(rewritten(old, CHANGE).unwrap(), new);
    }
    let rename = Change { declaration: None, ..CHANGE };
    assert_eq!(
        rewritten("#define F(n) int n\nF(b);", rename).unwrap(),
        "#define F(n) int n\nF(cust_name);"
    );
}

#[test]
fn what_cannot_be_changed_alone_is_refused() {
    for text in ["#define F(n) int n\nF(b);", "#define ALL int a; int b;\nALL", "enum { X } b;"] {
        assert!(rewritten(text, CHANGE).unwrap_err().message.contains("by itself"), "{text}");
    }
    assert!(
        rewritten("int b[2];", Change { name: None, declaration: Some("int x : 3;") }).is_err()
    );
    assert!(rewritten("int b;", Change { name: Some("int"), declaration: None }).is_err());
}

#[test]
fn sequence_numbers_keep_their_columns() {
    let numbered =
        |lines: [&str; 2]| format!("{:<72}00000010\n{:<72}00000020\n", lines[0], lines[1]);
    let new = rewritten(&numbered(["int a;", "int b;"]), CHANGE).unwrap();
    assert_eq!(new, numbered(["int a;", "char cust_name[36];"]));
    assert!(rewritten(&numbered(["int a;", &format!("{:>70}", "int b;")]), CHANGE).is_err());
}

#[test]
fn a_line_is_understood_and_completed() {
    let text = "struct s {\n  int a;\n\n  char cust_na /* new */\n  long\n  // note\n};\nenum e {\n  A,\n\n};\n#if 0\n\n#endif\nvoid f(void) {\n\n}\n";
    with(text, |input, layout| {
        let content = |line| C.line_content(input, layout, line);
        let expected = [
            LineContent::Item(1),
            LineContent::Blank,
            LineContent::Partial("cust_na".into()),
            LineContent::Blank,
        ];
        assert_eq!([2, 3, 4, 5].map(content), expected);
        assert!(
            [1, 6, 7, 9, 10, 12, 13, 16].map(content).iter().all(|it| *it == LineContent::Other)
        );
        let completed =
            |line| C.rewrite(input, layout, Target::Line(line), CHANGE).unwrap().replacement;
        assert_eq!(completed(3), ["  char cust_name[36];"]);
        assert_eq!(completed(4), ["  char cust_name[36]; /* new */"]);
    });
    assert_eq!(with("", |input, layout| C.line_content(input, layout, 1)), LineContent::Blank);
}

#[test]
fn renaming_follows_references() {
    let text = "struct s { int a; int b; };\nstruct t { int b; };\n#define A(p) ((p)->a + (p)->b + a + offsetof(struct s, a)) /* a */\n";
    let new =
        with(text, |input, layout| C.rename(input, layout, &[(1, "x".into()), (2, "y".into())]));
    let expected = "struct s { int x; int y; };\nstruct t { int b; };\n#define A(p) ((p)->x + (p)->b + a + offsetof(struct s, x)) /* a */\n";
    assert_eq!(new.unwrap(), expected);
}

#[test]
fn a_record_reads_back_whatever_its_descriptions_say() {
    let declarations =
        ["char f0[36];", "int32_t f1;", "unsigned int f2 : 3;", "signed char f3;", "void *f4;"];
    let field = |(at, declaration): (usize, &str)| RecordField {
        name: format!("f{at}"),
        declaration: declaration.into(),
        data_type: C.read_declaration(declaration).unwrap().data_type,
        occurs: 2,
        description: "ends */ int x; /* and\n#error goes on ??/".into(),
        conditions: Vec::new(),
    };
    let fields: Vec<_> = declarations.into_iter().enumerate().map(field).collect();
    let text = C
        .write_record(&Record { name: "r".into(), fields: fields.clone(), ..Record::default() })
        .unwrap();
    assert!(text.contains("#include <stdint.h>") && text.contains("char f0[2][36];"), "{text}");
    let read: Vec<_> = with(&text, |_, layout| {
        layout.items().map(|(_, it)| it.data_type.clone().unwrap()).collect()
    });
    assert_eq!(read, Vec::from_iter(fields.into_iter().map(|field| field.data_type)));
}

#[test]
fn a_template_must_give_one_name_a_known_size() {
    for wrong in [
        "",
        "int",
        "int a, b;",
        "chr a[3];",
        "char a[N];",
        "char a[0];",
        "int f(void);",
        "typedef int a;",
        "char a : 9;",
        "int a; int b;",
    ] {
        assert!(C.read_declaration(wrong).is_err(), "{wrong}");
    }
    let meaning = |text| C.read_declaration(text).unwrap().data_type;
    assert_eq!(meaning("long unsigned int a"), meaning("uint64_t b;"));
}
