//! A record as a labelled IOLIST, in a program with no line numbers.

use super::element::Element;
use crate::lang::{Record, RecordField};
use crate::model::Result;

/// A remark takes the rest of its statement, so all of them stand above the list.
pub fn write_record(record: &Record) -> Result<String> {
    let mut lines = Vec::from_iter(remark("", &record.description));
    let keys = [("Key", &record.key)].into_iter();
    for (title, key) in keys.chain(record.alternate_keys.iter().map(|key| ("Alternate_key", key))) {
        lines.extend(remark(&format!("{title}: "), &key.join(", ")));
    }
    let (mut arrays, mut members) = (Vec::new(), Vec::new());
    for field in &record.fields {
        let element = Element::declaration(&field.declaration).map_err(|it| it.at(&field.name))?;
        let name = element.name().unwrap_or(&field.name);
        lines.extend(remark(&format!("{name}: "), &field.description));
        lines.extend(conditions(field));
        let all = if field.occurs > 1 { "{ALL}" } else { "" };
        arrays.extend((field.occurs > 1).then(|| format!("DIM {name}[1:{}]", field.occurs)));
        let format = element.format.map(|format| format!(":{format}")).unwrap_or_default();
        members.push(format!(" \\\n    {name}{all}{format}"));
    }
    lines.append(&mut arrays);
    lines.push(format!("{}: IOLIST{}\n", record.name, members.join(",")));
    Ok(lines.join("\n"))
}

fn conditions(field: &RecordField) -> impl Iterator<Item = String> {
    let conditions = field.conditions.iter();
    conditions.filter_map(|it| remark(&format!("  {}: ", it.name), &it.values.join(", ")))
}

/// Line ends and control characters become blanks. A last backslash or semicolon would pull the
/// next line into the remark.
fn remark(title: &str, text: &str) -> Option<String> {
    let words = text.split(|next: char| next.is_whitespace() || next.is_control());
    let text = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let stop = if text.ends_with(['\\', ';']) { "." } else { "" };
    (!text.is_empty()).then(|| format!("! {title}{text}{stop}"))
}
