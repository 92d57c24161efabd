//! Reading cobol.
