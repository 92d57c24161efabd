//! The way to a DED on another host.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::model::{Error, Result};

/// As scp does, it sets aside what a user's ssh settings ask for on behalf of logins.
const SSH: &str = "ssh -T -x -o BatchMode=yes -o ClearAllForwardings=yes -o RemoteCommand=none";

/// `ssh://[USER@]HOST[:PORT]/ANCHOR`, where `/~/` starts a path from the home directory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    pub destination: String,
    port: Option<u16>,
    anchor: String,
}

impl std::str::FromStr for Address {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parse = || {
            let rest = text.strip_prefix("ssh://")?;
            let (authority, anchor) = rest.split_at(rest.find('/')?);
            let (destination, port) =
                match authority.rsplit_once(':').filter(|_| !authority.ends_with(']')) {
                    Some((destination, port)) => (destination, Some(port.parse().ok()?)),
                    None => (authority, None),
                };
            let destination = destination.replace(['[', ']'], "");
            // A part that starts with a dash would be an option to ssh.
            let is_plain = |part: &str| {
                !part.is_empty()
                    && !part.starts_with('-')
                    && part.chars().all(|it| it.is_ascii_alphanumeric() || "._-:".contains(it))
            };
            let anchor = anchor
                .strip_prefix("/~/")
                .map_or_else(|| anchor.to_owned(), |below| format!("./{below}"));
            (destination.split('@').all(is_plain) && anchor.len() > 1).then_some(Self {
                destination,
                port,
                anchor,
            })
        };
        parse().ok_or_else(|| {
            Error::invalid(format!("'{text}' is not the address of a DED"))
                .hint("write it as ssh://HOST/ANCHOR, as in ssh://central/srv/ndd/ifd")
        })
    }
}

impl Address {
    /// `NDD_SSH` stands for `ssh` and its options, and is split into words as a shell would.
    pub fn command(&self) -> Result<Command> {
        let ssh = env::var("NDD_SSH").ok().filter(|ssh| !ssh.trim().is_empty());
        let words = shell_words::split(ssh.as_deref().unwrap_or(SSH))
            .map_err(|cause| Error::invalid(format!("NDD_SSH cannot be read: {cause}")))?;
        let (program, options) =
            words.split_first().ok_or_else(|| Error::invalid("NDD_SSH names no command"))?;
        let mut command = Command::new(program);
        command
            .args(options)
            .args(self.port.iter().flat_map(|port| ["-p".to_owned(), port.to_string()]));
        // The far side gives these words to a shell.
        command.args([&self.destination, "ndd", "connect", &shell_words::quote(&self.anchor)]);
        // In its own group it can neither take the user's keys nor be ended by their Ctrl-C.
        command.process_group(0);
        Ok(command)
    }
}

#[cfg(test)]
mod tests {
    use super::Address;

    #[test]
    fn addresses() {
        let check = |text: &str, expected: Option<(&str, Option<u16>, &str)>| {
            let address = text.parse::<Address>().ok();
            assert_eq!(
                address.as_ref().map(|it| (&*it.destination, it.port, &*it.anchor)),
                expected,
                "{text}"
            );
        };
        check("ssh://central/srv/ifd", Some(("central", None, "/srv/ifd")));
        check("ssh://me@central:2222/~/my ifd", Some(("me@central", Some(2222), "./my ifd")));
        check("ssh://[::1]/ifd", Some(("::1", None, "/ifd")));
        for bad in [
            "central:/ifd",
            "ssh://central",
            "ssh:///ifd",
            "ssh://-oProxyCommand=x/ifd",
            "ssh://me@-v/ifd",
            "ssh://h:x/ifd",
        ] {
            check(bad, None);
        }
    }
}
