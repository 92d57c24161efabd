//! What an entry is, and where it lies.

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use super::buffer::Buffer;
use super::navigation::Pointed;
use crate::model::{Entry, Layout, Meaning, Result, Standard, counted};
use crate::text::printable;
use crate::workspace::Workspace;

const MOST_CODES: usize = 12;

/// Plain text, so that no description is taken for markup. Without the DED it has the layout alone.
pub fn at(buffer: &Buffer, position: Position) -> Result<Option<Hover>> {
    let Some(pointed) = Pointed::at(buffer, position)? else { return Ok(None) };
    let Some(entry) = pointed.entry() else { return Ok(None) };
    let mut paragraphs = vec![place_of(entry, &pointed.layout)];
    let definitions = buffer.link.ask(|workspace| {
        let elements = pointed.elements(workspace)?;
        elements.iter().map(|standard| definition(workspace, standard, &pointed)).collect()
    });
    paragraphs.extend(definitions.unwrap_or_else(|failure| vec![failure.to_string()]));
    let value = printable(&paragraphs.join("\n\n")).into();
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::PlainText, value });
    Ok(Some(Hover { contents, range: None }))
}

fn place_of(entry: &Entry, layout: &Layout) -> String {
    let record = layout.record_of(entry).map(|record| match record.size {
        Some(size) => format!("in {} ({})", record.name, counted(size, "byte")),
        None => format!("in {}", record.name),
    });
    let facts = [
        entry.offset.map(|offset| format!("offset {offset}")),
        entry.size.map(|size| format!("size {}", counted(size, "byte"))),
        (entry.occurs > 1).then(|| format!("occurs {} times", entry.occurs)),
        record,
    ];
    let declared = format!("{} {}", entry.name, entry.written);
    let facts = Vec::from_iter(facts.into_iter().flatten()).join(", ");
    format!("{}\n{facts}", declared.trim()).trim().to_owned()
}

fn definition(workspace: &Workspace, standard: &Standard, pointed: &Pointed) -> Result<String> {
    let Standard { name, version, status, attributes, .. } = standard;
    let details = workspace.element(name.as_str())?;
    let Meaning { description, nature, .. } = &details.versions.in_force.definition.meaning;
    let id = &pointed.document.language.conventions().id;
    let own = details.previews.iter().filter(|preview| preview.language == *id);
    let mut lines = vec![format!("{name}: {} (version {version}, {status})", attributes.summary())];
    lines.extend(own.map(|preview| preview.declaration.clone()));
    lines.extend(description.lines().chain(nature.formula().lines()).map(str::to_owned));
    let (codes, others) = nature.codes().split_at(nature.codes().len().min(MOST_CODES));
    lines.extend(codes.iter().map(|code| format!("'{}' {}", code.value, code.meaning)));
    lines.extend(
        (!others.is_empty()).then(|| format!("and {}", counted(others.len(), "more code"))),
    );
    lines.extend(standard.successor.iter().map(|successor| format!("Use {successor} instead.")));
    Ok(lines.join("\n"))
}
