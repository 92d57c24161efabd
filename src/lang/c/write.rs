//! Writing a record as a header.

use std::collections::BTreeSet;

use super::rewrite::check_name;
use super::system::header_of;
use super::template::Rendered;
use crate::lang::{Record, RecordField, block_comment};
use crate::model::{Error, Result};

const INDENT: &str = "    ";

pub fn write_record(record: &Record) -> Result<String> {
    if record.fields.is_empty() {
        return Err(Error::invalid(format!("{} has no fields", record.name))
            .hint("add a member to the group"));
    }
    let name = check_name(&record.name)?;
    let (mut members, mut headers) = (Vec::new(), BTreeSet::new());
    for field in &record.fields {
        let rendered = Rendered::read(&field.declaration).map_err(|error| error.at(&field.name))?;
        headers.extend(header_of(rendered.base));
        members.extend(block_comment(INDENT, &field.description));
        for condition in &field.conditions {
            let text = format!("{} = {}", condition.name, condition.values.join(", "));
            members.extend(block_comment(INDENT, &text));
        }
        members.push(format!("{INDENT}{}", member(field, &rendered)?));
    }
    let guard = format!("{}_H", name.to_uppercase());
    let mut lines = vec![format!("#ifndef {guard}"), format!("#define {guard}"), String::new()];
    lines.extend(headers.iter().map(|header| format!("#include <{header}>")));
    lines.extend((!headers.is_empty()).then(String::new));
    lines.extend(record.heading());
    lines.push(format!("struct {name} {{"));
    lines.extend(members);
    lines.push("};\n\n#endif\n".into());
    Ok(lines.join("\n"))
}

fn member(field: &RecordField, rendered: &Rendered) -> Result<String> {
    let (name, base) = (check_name(&field.name)?, rendered.base);
    let repetition = if field.occurs > 1 { format!("[{}]", field.occurs) } else { String::new() };
    Ok(if repetition.is_empty() || rendered.can_repeat() {
        format!("{base} {};", rendered.declarator(name, &repetition))
    } else {
        format!("struct {{ {base} {}; }} {name}{repetition};", rendered.declarator(name, ""))
    })
}
