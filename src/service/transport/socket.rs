//! The service's socket, however deep its anchor lies.

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::path::Path;

use crate::ifd::disk;

/// A socket's address holds 108 bytes, so a longer path goes by way of its open directory.
pub fn with_address<T>(path: &Path, act: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
    if path.as_os_str().len() < 100 {
        return act(path);
    }
    let directory = File::open(disk::parent_of(path))?;
    let short = Path::new("/proc/self/fd").join(directory.as_raw_fd().to_string());
    act(&short.join(path.file_name().unwrap_or_default()))
}
