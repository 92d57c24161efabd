//! Check-outs, and every version of each production file.
