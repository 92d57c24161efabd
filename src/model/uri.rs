//! Paths as the `file:` URIs by which editors and SARIF name files.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

/// A path as a URI reference. Colons are encoded too, or `A:B.cpy` would read as a scheme.
pub fn encode(path: &Path) -> String {
    let encoded = |byte: &u8| match byte.is_ascii_alphanumeric() || b"/-._~".contains(byte) {
        true => char::from(*byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    path.as_os_str().as_bytes().iter().map(encoded).collect()
}

pub fn from_path(path: &Path) -> String {
    format!("file://{}", encode(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned())))
}

/// `None` for anything but a file on this host.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let path =
        ["//localhost", "//"].iter().find_map(|host| rest.strip_prefix(host)).unwrap_or(rest);
    let mut pieces = path.starts_with('/').then(|| path.split('%'))?;
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.as_bytes());
    }
    Some(OsString::from_vec(bytes).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_survives_the_round_trip() {
        let path = Path::new("/a b/Größe#1%:?.cpy");
        assert_eq!(from_path(path), "file:///a%20b/Gr%C3%B6%C3%9Fe%231%25%3A%3F.cpy");
        assert_eq!(to_path(&from_path(path)).as_deref(), Some(path));
    }

    #[test]
    fn only_local_files_have_a_path() {
        for uri in ["file:/a/%c3%b6", "FILE://localhost/a/%C3%B6", "file:///a/ö"] {
            assert_eq!(to_path(uri), Some("/a/ö".into()), "{uri}");
        }
        for uri in
            ["untitled:1", "file://host/a", "file://localhost2/a", "file:///%zz", "file:///%"]
        {
            assert_eq!(to_path(uri), None, "{uri}");
        }
    }
}
