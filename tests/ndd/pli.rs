//! Reading pli.
